SELECT window_time AS rt, SUM(kwh) AS kwh FROM TABLE(TUMBLE(TABLE meters, DESCRIPTOR(ts), INTERVAL '15' MINUTE)) WHERE kwh > 95 GROUP BY window_start, window_end, window_time;
