-- may be left: a view is planned in the zone of the statement that reads it
SET 'table.local-time-zone' = 'UTC';
CREATE VIEW daily AS
SELECT TUMBLE_START(ts, INTERVAL '1' DAY) AS `day`, SUM(kwh) AS kwh FROM meters GROUP BY TUMBLE(ts, INTERVAL '1' DAY);
SET 'table.local-time-zone' = 'Asia/Shanghai';
SELECT * FROM daily;
