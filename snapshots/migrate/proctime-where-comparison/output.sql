-- plan only
SELECT product, SUM(qty) AS qty
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(pt), INTERVAL '1' MINUTE))
WHERE region = 'east' AND qty > 0
GROUP BY product, window_start, window_end;
