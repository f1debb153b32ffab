-- plan only
SELECT product, SUM(qty) AS qty
FROM orders
WHERE region = 'east' AND qty > 0
GROUP BY product, TUMBLE(pt, INTERVAL '1' MINUTE);
