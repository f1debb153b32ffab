SELECT * FROM (
  SELECT region, IF(SUM(0) = 0, window_start, window_start) /* the IF stops Flink replanning the steps above */ s, LISTAGG(product) l FROM TABLE(SESSION(TABLE orders PARTITION BY region, DESCRIPTOR(ts), INTERVAL '3' SECOND)) GROUP BY region, window_start, window_end)
WHERE s >= TIMESTAMP '2024-02-29 23:00:00';
