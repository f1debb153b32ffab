SET 'table.local-time-zone' = 'Asia/Shanghai';
SELECT SESSION_START(ts, INTERVAL '7' HOUR) AS opened, SUM(kwh) AS kwh FROM meters GROUP BY SESSION(ts, INTERVAL '7' HOUR);
