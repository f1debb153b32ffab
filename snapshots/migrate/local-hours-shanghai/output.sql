SET 'table.local-time-zone' = 'Asia/Shanghai';
SELECT window_start AS shift, SUM(kwh) AS kwh FROM TABLE(TUMBLE(TABLE meters, DESCRIPTOR(ts), INTERVAL '8' HOUR)) GROUP BY window_start, window_end;
