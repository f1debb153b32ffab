SELECT window_start, window_end, region, paid, CAST(0 AS BIGINT) AS id, COUNT(DISTINCT `user`) AS users
FROM TABLE(HOP(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE, INTERVAL '2' MINUTE))
GROUP BY window_start, window_end, region, paid
HAVING CAST(0 AS BIGINT) = 1 OR COUNT(*) > 3
UNION ALL
SELECT window_start, window_end, region, CAST(NULL AS BOOLEAN) AS paid, CAST(2 AS BIGINT) AS id, COUNT(DISTINCT `user`) AS users
FROM TABLE(HOP(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE, INTERVAL '2' MINUTE))
GROUP BY window_start, window_end, region
HAVING CAST(0 AS BIGINT) = 1 OR COUNT(*) > 3
UNION ALL
SELECT window_start, window_end, CAST(NULL AS STRING) AS region, paid, CAST(1 AS BIGINT) AS id, COUNT(DISTINCT `user`) AS users
FROM TABLE(HOP(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE, INTERVAL '2' MINUTE))
GROUP BY window_start, window_end, paid
HAVING CAST(1 AS BIGINT) = 1 OR COUNT(*) > 3
UNION ALL
SELECT window_start, window_end, CAST(NULL AS STRING) AS region, CAST(NULL AS BOOLEAN) AS paid, CAST(3 AS BIGINT) AS id, COUNT(DISTINCT `user`) AS users
FROM TABLE(HOP(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE, INTERVAL '2' MINUTE))
GROUP BY window_start, window_end
HAVING CAST(1 AS BIGINT) = 1 OR COUNT(*) > 3;
