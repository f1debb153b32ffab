SELECT opened, product, n FROM (
  SELECT *, ROW_NUMBER() OVER (PARTITION BY opened, closed ORDER BY n DESC, product) AS place FROM (
    SELECT product, window_start AS opened, window_end AS closed, COUNT(*) AS n
    FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY product, window_start, window_end))
WHERE place <= 2;
