SET 'table.local-time-zone' = 'Asia/Shanghai';
SELECT window_start AS opened, SUM(kwh) AS kwh FROM TABLE(SESSION(TABLE meters, DESCRIPTOR(ts), INTERVAL '7' HOUR)) GROUP BY window_start, window_end;
