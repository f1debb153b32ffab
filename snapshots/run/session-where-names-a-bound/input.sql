SELECT region, window_start, COUNT(*) AS n FROM TABLE(SESSION(TABLE orders PARTITION BY region, DESCRIPTOR(ts), INTERVAL '6' SECOND))
WHERE qty > 2 AND window_end > TIMESTAMP '2024-02-29 23:59:00.000' GROUP BY window_start, window_end, region;
