SELECT window_start_value AS window_start, closed, n
FROM (
  SELECT region AS window_start_value, window_end AS closed, SUM(qty + 1) AS n
  FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
  GROUP BY region, window_start, window_end
);
