SELECT window_start, window_end, region, product, paid, SUM(qty) AS qty
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '2' MINUTE))
GROUP BY window_start, window_end, region, product, paid
UNION ALL
SELECT window_start, window_end, region, product, NULLIF(MIN(paid), MIN(paid)) AS paid, SUM(qty) AS qty
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '2' MINUTE))
GROUP BY window_start, window_end, region, product
UNION ALL
SELECT window_start, window_end, NULLIF(MIN(region), MIN(region)) AS region, NULLIF(MIN(product), MIN(product)) AS product, paid, SUM(qty) AS qty
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '2' MINUTE))
GROUP BY window_start, window_end, paid
UNION ALL
SELECT window_start, window_end, NULLIF(MIN(region), MIN(region)) AS region, NULLIF(MIN(product), MIN(product)) AS product, NULLIF(MIN(paid), MIN(paid)) AS paid, SUM(qty) AS qty
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '2' MINUTE))
GROUP BY window_start, window_end;
