SELECT COUNT(*) AS n FROM TABLE(TUMBLE((SELECT ts + INTERVAL '8' HOUR AS local_ts FROM orders), DESCRIPTOR(local_ts), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end;
