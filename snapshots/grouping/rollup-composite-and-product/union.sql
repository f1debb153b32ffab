SELECT window_start, window_end, region, product, paid, SUM(qty) AS qty
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '2' MINUTE))
GROUP BY window_start, window_end, region, product, paid
UNION ALL
SELECT window_start, window_end, region, product, CAST(NULL AS BOOLEAN) AS paid, SUM(qty) AS qty
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '2' MINUTE))
GROUP BY window_start, window_end, region, product
UNION ALL
SELECT window_start, window_end, CAST(NULL AS STRING) AS region, CAST(NULL AS STRING) AS product, paid, SUM(qty) AS qty
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '2' MINUTE))
GROUP BY window_start, window_end, paid
UNION ALL
SELECT window_start, window_end, CAST(NULL AS STRING) AS region, CAST(NULL AS STRING) AS product, CAST(NULL AS BOOLEAN) AS paid, SUM(qty) AS qty
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '2' MINUTE))
GROUP BY window_start, window_end;
