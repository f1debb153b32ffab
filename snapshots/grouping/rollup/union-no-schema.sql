SELECT window_start, window_end, region, product, CAST(0 AS BIGINT) AS g, CAST(0 AS BIGINT) AS id, COUNT(region) AS n
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
GROUP BY window_start, window_end, region, product
UNION ALL
SELECT window_start, window_end, region, NULLIF(MIN(product), MIN(product)) AS product, CAST(0 AS BIGINT) AS g, CAST(1 AS BIGINT) AS id, COUNT(region) AS n
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
GROUP BY window_start, window_end, region
UNION ALL
SELECT window_start, window_end, NULLIF(MIN(region), MIN(region)) AS region, NULLIF(MIN(product), MIN(product)) AS product, CAST(1 AS BIGINT) AS g, CAST(3 AS BIGINT) AS id, COUNT(region) AS n
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
GROUP BY window_start, window_end;
