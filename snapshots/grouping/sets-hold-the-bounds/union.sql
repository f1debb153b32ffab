SELECT window_start, window_end, product, AVG(price) AS mean FROM TABLE(CUMULATE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE, INTERVAL '2' MINUTE))
GROUP BY window_start, window_end, product
UNION ALL
SELECT window_start, window_end, CAST(NULL AS STRING) AS product, AVG(price) AS mean FROM TABLE(CUMULATE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE, INTERVAL '2' MINUTE))
GROUP BY window_start, window_end;
