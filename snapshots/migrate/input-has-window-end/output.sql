SELECT window_end_value AS window_end, closed, n
FROM (
  SELECT input_window_end AS window_end_value, window_end AS closed, COUNT(*) AS n
  FROM TABLE(TUMBLE((
    SELECT window_end AS input_window_end, ts
    FROM (SELECT ts, product AS window_end, qty FROM orders) o
    WHERE o.qty > 0
  ), DESCRIPTOR(ts), INTERVAL '1' MINUTE))
  GROUP BY input_window_end, window_start, window_end
);
