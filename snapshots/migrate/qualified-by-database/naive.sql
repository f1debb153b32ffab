SELECT region, COUNT(*) AS n
FROM TABLE(SESSION((SELECT * FROM default_database.orders WHERE default_database.orders.qty > 2) PARTITION BY region, DESCRIPTOR(ts), INTERVAL '8' SECOND))
GROUP BY region, window_start, window_end;
