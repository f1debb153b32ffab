-- plan only
SELECT product, SUM(qty) AS qty
FROM TABLE(TUMBLE((
  SELECT *
  FROM orders
  WHERE region LIKE 'e%'
), DESCRIPTOR(pt), INTERVAL '1' MINUTE))
GROUP BY product, window_start, window_end;
