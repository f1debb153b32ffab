SET 'table.local-time-zone' = 'America/New_York';
SELECT COUNT(*) FROM TABLE(HOP(TABLE meters, DESCRIPTOR(ts), INTERVAL '30' MINUTE, INTERVAL '2' HOUR)) GROUP BY window_start, window_end;
