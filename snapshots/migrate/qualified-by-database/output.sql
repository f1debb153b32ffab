SELECT orders.region, COUNT(*) AS n
FROM TABLE(SESSION((
  SELECT *
  FROM default_database.orders
  WHERE orders.qty > 2
) PARTITION BY region, DESCRIPTOR(ts), INTERVAL '8' SECOND)) AS orders
GROUP BY orders.region, window_start, window_end;
