SET 'execution.runtime-mode' = 'batch';
SELECT region, MAX(ts) AS latest, window_time AS rt
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
GROUP BY region, window_start, window_end, window_time;
