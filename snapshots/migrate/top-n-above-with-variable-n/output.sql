-- If its columns were bare: a window Top-N needs a constant N
SELECT opened, n FROM (
  SELECT *, ROW_NUMBER() OVER (PARTITION BY opened, closed ORDER BY n DESC) AS place
  FROM (SELECT IF(SUM(0) = 0, window_start, window_start) /* the IF stops Flink replanning the steps above */ AS opened, IF(SUM(0) = 0, window_end, window_end) AS closed, COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end))
WHERE place <= n;
