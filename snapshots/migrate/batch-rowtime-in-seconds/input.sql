-- may be left: window_time keeps its milliseconds
SET 'execution.runtime-mode' = 'batch';
SELECT TUMBLE_ROWTIME(t, INTERVAL '1' MINUTE) AS rt, COUNT(*) AS n FROM (SELECT CAST(ts AS TIMESTAMP(0)) AS t FROM orders) GROUP BY TUMBLE(t, INTERVAL '1' MINUTE);
