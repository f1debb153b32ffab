SET 'execution.runtime-mode' = 'batch';
SELECT window_time AS rt, COUNT(*) AS n FROM TABLE(TUMBLE((SELECT CAST(ts AS TIMESTAMP(0)) AS t FROM orders), DESCRIPTOR(t), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end, window_time;
