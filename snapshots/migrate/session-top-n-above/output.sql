-- If its columns were bare: a window Top-N over sessions gives other rows
SELECT opened, closed, n, place FROM (
  SELECT *, ROW_NUMBER() OVER (PARTITION BY opened, closed ORDER BY n DESC, product) AS place FROM (
    SELECT product, IF(SUM(0) = 0, window_start, window_start) /* the IF stops Flink replanning the steps above */ AS opened, IF(SUM(0) = 0, window_end, window_end) AS closed, COUNT(*) AS n
    FROM TABLE(SESSION(TABLE orders PARTITION BY product, DESCRIPTOR(ts), INTERVAL '5' SECOND)) GROUP BY product, window_start, window_end))
WHERE place <= 2;
