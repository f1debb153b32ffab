-- may be left: each branch would form other sessions
SELECT window_start, region, COUNT(*) AS n
FROM TABLE(SESSION(TABLE orders PARTITION BY region, DESCRIPTOR(ts), INTERVAL '20' SECOND))
GROUP BY window_start, window_end, ROLLUP (region);
