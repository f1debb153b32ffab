SET 'table.local-time-zone' = 'America/New_York';
SELECT window_start, SUM(kwh) AS kwh FROM TABLE(HOP(TABLE meters, DESCRIPTOR(ts), INTERVAL '6' HOUR, INTERVAL '1' DAY)) GROUP BY window_start, window_end;
