SELECT product, COUNT(*) AS n
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
GROUP BY product, window_start, window_end
HAVING IF(SUM(0) = 0, window_start, window_start) /* the IF stops Flink replanning the steps above */ = TIMESTAMP '2024-02-29 23:59:00.000';
