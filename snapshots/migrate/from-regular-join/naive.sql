SELECT COUNT(*) AS n FROM TABLE(TUMBLE((SELECT o.ts FROM orders o JOIN clicks c ON o.`user` = c.`user`), DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end;
