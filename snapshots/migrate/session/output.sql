SELECT `user`, window_start AS opened, window_end AS closed, COUNT(*) AS n
FROM TABLE(SESSION(TABLE orders PARTITION BY `user`, DESCRIPTOR(ts), INTERVAL '10' SECOND))
GROUP BY `user`, window_start, window_end;
