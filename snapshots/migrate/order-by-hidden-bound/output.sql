SET 'execution.runtime-mode' = 'batch';
SELECT COUNT(*) AS window_start, window_end AS closed
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '30' SECOND)) AS orders
GROUP BY window_start, window_end
ORDER BY orders.window_start DESC
LIMIT 2;
