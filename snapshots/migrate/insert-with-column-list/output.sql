-- plan only
CREATE TABLE report (n BIGINT, closed TIMESTAMP(3), first_seen TIMESTAMP(3), note STRING) WITH ('connector' = 'blackhole');
INSERT INTO report (closed, first_seen, n)
SELECT window_end, CAST(MIN(ts) AS TIMESTAMP(3)), COUNT(*) AS window_start_value
FROM TABLE(SESSION((
  SELECT *
  FROM orders
  WHERE paid
) PARTITION BY region, DESCRIPTOR(ts), INTERVAL '9' SECOND))
GROUP BY window_start, window_end, region;
