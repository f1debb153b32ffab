SELECT COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) WHERE `user` IN (SELECT `user` FROM clicks) GROUP BY window_start, window_end;
