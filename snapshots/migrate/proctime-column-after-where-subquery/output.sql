-- plan only
CREATE TEMPORARY VIEW arrivals AS SELECT `user`, qty, PROCTIME() AS pt FROM orders;
SELECT window_time AS closed, COUNT(*) AS n
FROM TABLE(HOP((
  SELECT PROCTIME() AS proc_time
  FROM arrivals
  WHERE `user` IN (SELECT `user` FROM clicks)
), DESCRIPTOR(proc_time), INTERVAL '1' MINUTE, INTERVAL '5' MINUTE))
GROUP BY window_start, window_end, window_time
HAVING IF(SUM(0) = 0, window_end, window_end) /* the IF stops Flink replanning the steps above */ > TIMESTAMP '2024-01-01 00:00:00';
