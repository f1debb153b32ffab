SET 'table.local-time-zone' = 'Asia/Kolkata';
SELECT COUNT(*) FROM TABLE(TUMBLE(TABLE meters, DESCRIPTOR(ts), INTERVAL '1' HOUR)) GROUP BY window_start, window_end;
