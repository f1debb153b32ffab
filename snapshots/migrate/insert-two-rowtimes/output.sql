-- plan only
CREATE TABLE sink (page STRING, a_time TIMESTAMP(3), b_time TIMESTAMP(3)) WITH ('connector'='blackhole');
INSERT INTO sink SELECT a.page, a.rt, b.rt
FROM (SELECT page, IF(SUM(0) = 0, window_start, window_start) /* the IF stops Flink replanning the steps above */ s, IF(SUM(0) = 0, window_end, window_end) e, window_time rt FROM TABLE(TUMBLE(TABLE `views`, DESCRIPTOR(ts), INTERVAL '30' SECOND)) GROUP BY page, window_start, window_end, window_time) a
JOIN (SELECT page, IF(SUM(0) = 0, window_start, window_start) /* the IF stops Flink replanning the steps above */ s, IF(SUM(0) = 0, window_end, window_end) e, window_time rt FROM TABLE(TUMBLE(TABLE clicks, DESCRIPTOR(ts), INTERVAL '30' SECOND)) GROUP BY page, window_start, window_end, window_time) b
ON a.page = b.page AND a.s = b.s AND a.e = b.e;
