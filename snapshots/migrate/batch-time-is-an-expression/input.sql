SET 'execution.runtime-mode' = 'batch';
SELECT TUMBLE_START(ts + INTERVAL '8' HOUR, INTERVAL '1' MINUTE) AS opened, COUNT(*) AS n
FROM orders
GROUP BY TUMBLE(ts + INTERVAL '8' HOUR, INTERVAL '1' MINUTE);
