WITH a AS (SELECT `user` u, IF(SUM(0) = 0, window_start, window_start) /* the IF stops Flink replanning the steps above */ s, IF(SUM(0) = 0, window_end, window_end) e, COUNT(*) n FROM TABLE(TUMBLE(TABLE `views`, DESCRIPTOR(ts), INTERVAL '30' SECOND)) GROUP BY `user`, window_start, window_end),
     b AS (SELECT `user` u, IF(SUM(0) = 0, window_start, window_start) /* the IF stops Flink replanning the steps above */ s, IF(SUM(0) = 0, window_end, window_end) e, COUNT(*) n FROM TABLE(TUMBLE(TABLE clicks, DESCRIPTOR(ts), INTERVAL '30' SECOND)) GROUP BY `user`, window_start, window_end),
     c AS (SELECT `user` u, IF(SUM(0) = 0, window_start, window_start) /* the IF stops Flink replanning the steps above */ s, IF(SUM(0) = 0, window_end, window_end) e, COUNT(*) n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '30' SECOND)) GROUP BY `user`, window_start, window_end)
SELECT a.u, a.s, a.n AS viewed, b.n AS clicked, c.n AS ordered
FROM a LEFT JOIN b ON a.u = b.u AND a.s = b.s AND a.e = b.e
       LEFT JOIN c ON b.u = c.u AND b.s = c.s AND b.e = c.e;
