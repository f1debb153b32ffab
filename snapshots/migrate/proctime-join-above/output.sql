-- If its columns were bare: Flink has no window join on processing time
-- plan only
SELECT a.opened, a.n, b.n AS m
FROM (SELECT IF(SUM(0) = 0, window_start, window_start) /* the IF stops Flink replanning the steps above */ AS opened, IF(SUM(0) = 0, window_end, window_end) AS closed, COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(pt), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end) a
LEFT JOIN (SELECT IF(SUM(0) = 0, window_start, window_start) /* the IF stops Flink replanning the steps above */ AS opened, IF(SUM(0) = 0, window_end, window_end) AS closed, COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(pt), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end) b
  ON a.opened = b.opened AND a.closed = b.closed;
