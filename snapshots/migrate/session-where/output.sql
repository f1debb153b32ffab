SELECT region, window_start AS opened, SUM(qty) AS qty
FROM TABLE(SESSION((
  SELECT *
  FROM orders
  WHERE qty > 2
) PARTITION BY region, DESCRIPTOR(ts), INTERVAL '8' SECOND))
GROUP BY region, window_start, window_end;
