SELECT UPPER(product) AS product, MIN(product) AS first_name, SESSION_END(ts, INTERVAL '9' SECOND) AS closed
FROM orders
WHERE qty > 0
GROUP BY UPPER(product), SESSION(ts, INTERVAL '9' SECOND);
