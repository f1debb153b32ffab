SELECT window_end, paid AND qty > 4 AND region = 'east' AS wanted, MOD(qty, 2) AS remainder, COUNT(*) AS n
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '2' MINUTE))
GROUP BY window_start, window_end, region, paid AND qty > 4, MOD(qty, 2), qty
UNION ALL
SELECT window_end, paid AND qty > 4 AND region = 'east' AS wanted, MOD(qty, 2) AS remainder, COUNT(*) AS n
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '2' MINUTE))
GROUP BY window_start, window_end, region, paid AND qty > 4, MOD(qty, 2)
UNION ALL
SELECT window_end, paid AND qty > 4 AND region = 'east' AS wanted, NULLIF(MIN(MOD(qty, 2)), MIN(MOD(qty, 2))) AS remainder, COUNT(*) AS n
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '2' MINUTE))
GROUP BY window_start, window_end, region, paid AND qty > 4
UNION ALL
SELECT window_end, NULLIF(MIN(paid AND qty > 4), MIN(paid AND qty > 4)) AND region = 'east' AS wanted, NULLIF(MIN(MOD(qty, 2)), MIN(MOD(qty, 2))) AS remainder, COUNT(*) AS n
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '2' MINUTE))
GROUP BY window_start, window_end, region;
