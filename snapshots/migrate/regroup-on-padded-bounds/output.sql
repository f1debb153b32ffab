WITH a AS (SELECT `user` u, IF(SUM(0) = 0, window_start, window_start) /* the IF stops Flink replanning the steps above */ s, IF(SUM(0) = 0, window_end, window_end) e FROM TABLE(TUMBLE(TABLE `views`, DESCRIPTOR(ts), INTERVAL '30' SECOND)) GROUP BY `user`, window_start, window_end),
     b AS (SELECT `user` u, window_start s, window_end e FROM TABLE(TUMBLE(TABLE clicks, DESCRIPTOR(ts), INTERVAL '30' SECOND)) GROUP BY `user`, window_start, window_end)
SELECT a.s, a.e, COUNT(*) n FROM a FULL JOIN b ON a.u = b.u AND a.s = b.s AND a.e = b.e GROUP BY a.s, a.e;
