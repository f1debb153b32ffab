SET 'table.local-time-zone' = 'UTC';
CREATE VIEW daily AS
SELECT window_start AS `day`, SUM(kwh) AS kwh FROM TABLE(TUMBLE(TABLE meters, DESCRIPTOR(ts), INTERVAL '1' DAY)) GROUP BY window_start, window_end;
SET 'table.local-time-zone' = 'Asia/Shanghai';
SELECT * FROM daily;
