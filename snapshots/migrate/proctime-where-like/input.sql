-- plan only
SELECT product, SUM(qty) AS qty
FROM orders
WHERE region LIKE 'e%'
GROUP BY product, TUMBLE(pt, INTERVAL '1' MINUTE);
