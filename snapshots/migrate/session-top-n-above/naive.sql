SELECT opened, closed, n, place FROM (
  SELECT *, ROW_NUMBER() OVER (PARTITION BY opened, closed ORDER BY n DESC, product) AS place FROM (
    SELECT product, window_start AS opened, window_end AS closed, COUNT(*) AS n
    FROM TABLE(SESSION(TABLE orders PARTITION BY product, DESCRIPTOR(ts), INTERVAL '5' SECOND)) GROUP BY product, window_start, window_end))
WHERE place <= 2;
