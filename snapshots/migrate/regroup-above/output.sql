SELECT opened, closed, MAX(n) AS peak FROM (
  SELECT window_start AS opened, window_end AS closed, COUNT(*) AS n
  FROM TABLE(HOP(TABLE orders, DESCRIPTOR(ts), INTERVAL '30' SECOND, INTERVAL '1' MINUTE)) GROUP BY product, window_start, window_end)
GROUP BY opened, closed;
