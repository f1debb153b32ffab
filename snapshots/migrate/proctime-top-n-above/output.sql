-- If its columns were bare: Flink has no window Top-N on processing time
-- plan only
SELECT * FROM (
  SELECT *, ROW_NUMBER() OVER (PARTITION BY opened, closed ORDER BY n DESC) AS place FROM (
    SELECT product, IF(SUM(0) = 0, window_start, window_start) /* the IF stops Flink replanning the steps above */ AS opened, IF(SUM(0) = 0, window_end, window_end) AS closed, COUNT(*) AS n
    FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(pt), INTERVAL '1' MINUTE)) GROUP BY product, window_start, window_end))
WHERE place = 1;
