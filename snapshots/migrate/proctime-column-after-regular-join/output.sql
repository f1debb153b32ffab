-- plan only
CREATE TEMPORARY VIEW arrivals AS SELECT `user`, qty, PROCTIME() AS pt FROM orders;
SELECT page, window_end AS closed, MAX(pt) AS last_order, SUM(qty) AS qty
FROM TABLE(TUMBLE((
  SELECT c.page, o.pt, o.qty, PROCTIME() AS proc_time
  FROM arrivals o
  JOIN clicks c ON o.`user` = c.`user`
), DESCRIPTOR(proc_time), INTERVAL '1' MINUTE))
GROUP BY page, window_start, window_end;
