SELECT window_start, window_end, region, COUNT(*) n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '30' SECOND))
GROUP BY window_start, window_end, GROUPING SETS ((region), ())
HAVING GROUPING(region) = 0 OR window_end = TIMESTAMP '2024-02-29 23:59:00';
