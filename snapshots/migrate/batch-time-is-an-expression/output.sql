SET 'execution.runtime-mode' = 'batch';
SELECT window_start AS opened, COUNT(*) AS n
FROM TABLE(TUMBLE((SELECT ts + INTERVAL '8' HOUR AS event_time FROM orders), DESCRIPTOR(event_time), INTERVAL '1' MINUTE))
GROUP BY window_start, window_end;
