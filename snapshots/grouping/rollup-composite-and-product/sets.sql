SELECT window_start, window_end, region, product, paid, SUM(qty) AS qty
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '2' MINUTE))
GROUP BY window_start, window_end, GROUPING SETS (
  (region, product, paid),
  (region, product),
  (paid),
  ()
);
