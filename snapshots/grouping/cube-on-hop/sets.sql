SELECT window_start, window_end, region, paid, GROUPING(paid, region) AS id, COUNT(DISTINCT `user`) AS users
FROM TABLE(HOP(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE, INTERVAL '2' MINUTE))
GROUP BY window_start, window_end, GROUPING SETS ((region, paid), (region), (paid), ())
HAVING GROUPING(region) = 1 OR COUNT(*) > 3;
