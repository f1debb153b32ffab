-- may be left
SELECT window_end, qty % 2 AS parity, product NOT LIKE '%e%' AS plain, NULLIF(region, 'east') AS other, COUNT(*) AS n
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '5' MINUTE))
GROUP BY window_start, window_end, GROUPING SETS (
  (MOD(qty, 2), product LIKE '%e%', region = 'east', qty, product, region),
  (MOD(qty, 2), product LIKE '%e%', region = 'east'),
  ()
);
