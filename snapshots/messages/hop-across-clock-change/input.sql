SET 'table.local-time-zone' = 'America/New_York';
SELECT COUNT(*) FROM meters GROUP BY HOP(ts, INTERVAL '30' MINUTE, INTERVAL '2' HOUR);
