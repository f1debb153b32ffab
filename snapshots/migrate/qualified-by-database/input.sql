SELECT default_database.orders.region, COUNT(*) AS n
FROM default_database.orders
WHERE default_database.orders.qty > 2
GROUP BY orders.region, SESSION(ts, INTERVAL '8' SECOND);
