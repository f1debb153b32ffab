SELECT opened, n FROM (
  SELECT *, ROW_NUMBER() OVER (PARTITION BY opened, closed ORDER BY n DESC) AS place
  FROM (SELECT window_start AS opened, window_end AS closed, COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end))
WHERE place <= n;
