SELECT window_end, zero, COUNT(*) AS n, COUNT(DISTINCT other) AS kinds
FROM (
  SELECT window_start, window_end, SIGN(weight - 20) * 0e0 AS zero, SIGN(qty - 3) * 0e0 AS other
  FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '30' SECOND))
)
GROUP BY window_start, window_end, zero;
