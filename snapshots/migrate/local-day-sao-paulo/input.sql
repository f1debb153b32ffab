-- may be left: the TVF aggregate loses rows in this zone
SET 'table.local-time-zone' = 'America/Sao_Paulo';
SELECT TUMBLE_START(ts, INTERVAL '1' DAY) AS `day`, SUM(kwh) AS kwh FROM meters GROUP BY TUMBLE(ts, INTERVAL '1' DAY);
