SELECT window_end, UPPER(product) AS name, COALESCE(UPPER(product), 'ALL') AS label, MIN(product) AS first_product
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '2' MINUTE))
GROUP BY window_start, window_end, UPPER(product)
UNION ALL
SELECT window_end, NULLIF(MIN(UPPER(product)), MIN(UPPER(product))) AS name, COALESCE(NULLIF(MIN(UPPER(product)), MIN(UPPER(product))), 'ALL') AS label, MIN(product) AS first_product
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '2' MINUTE))
GROUP BY window_start, window_end;
