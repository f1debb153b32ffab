SET 'table.local-time-zone' = 'America/Sao_Paulo';
SELECT window_start AS `day`, SUM(kwh) AS kwh FROM TABLE(TUMBLE(TABLE meters, DESCRIPTOR(ts), INTERVAL '1' DAY)) GROUP BY window_start, window_end;
