SELECT * FROM (SELECT region, IF(SUM(0) = 0, window_start, window_start) /* the IF stops Flink replanning the steps above */ s, COUNT(*) n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '30' SECOND)) GROUP BY region, window_start, window_end)
WHERE CAST(s AS DATE) = DATE '2024-02-29';
