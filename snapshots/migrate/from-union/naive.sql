SELECT window_end AS closed, COUNT(*) AS n FROM TABLE(TUMBLE((SELECT ts FROM `views` UNION ALL SELECT ts FROM clicks), DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end;
