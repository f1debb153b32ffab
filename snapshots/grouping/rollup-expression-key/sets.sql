SELECT window_end, UPPER(product) AS name, COALESCE(UPPER(product), 'ALL') AS label, MIN(product) AS first_product
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '2' MINUTE))
GROUP BY window_start, window_end, GROUPING SETS ((UPPER(product)), ());
