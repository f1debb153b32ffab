SELECT window_end AS window_start, COUNT(*) AS n
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '30' SECOND))
GROUP BY window_start, window_end
HAVING window_start >= TIMESTAMP '2024-02-29 23:59:00';
