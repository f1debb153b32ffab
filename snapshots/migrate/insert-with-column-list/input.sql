-- plan only
CREATE TABLE report (n BIGINT, closed TIMESTAMP(3), first_seen TIMESTAMP(3), note STRING) WITH ('connector' = 'blackhole');
INSERT INTO report (closed, first_seen, n)
SELECT SESSION_END(ts, INTERVAL '9' SECOND), CAST(MIN(ts) AS TIMESTAMP(3)), COUNT(*) AS window_start
FROM orders
WHERE paid
GROUP BY SESSION(ts, INTERVAL '9' SECOND), region;
