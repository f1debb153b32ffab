SELECT window_start, COUNT(*) AS n FROM TABLE(SESSION(TABLE orders PARTITION BY region, DESCRIPTOR(ts), INTERVAL '6' SECOND))
WHERE region = 'east' AND qty > 2 GROUP BY window_start, window_end, region;
