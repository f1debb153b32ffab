-- plan only
SELECT * FROM (
  SELECT IF(SUM(0) = 0, window_end, window_end) /* the IF stops Flink replanning the steps above */ AS closed, COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(pt), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end
) WHERE n > 1 AND HOUR(closed) = 9;
