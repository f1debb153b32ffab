-- may be left: the zone decides, and the script does not give it
SELECT TUMBLE_START(ts, INTERVAL '1' DAY) AS `day`, SUM(kwh) AS kwh FROM meters GROUP BY TUMBLE(ts, INTERVAL '1' DAY);
