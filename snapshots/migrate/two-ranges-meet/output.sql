CREATE VIEW recent AS SELECT region, IF(SUM(0) = 0, window_start, window_start) /* the IF stops Flink replanning the steps above */ s, COUNT(*) n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '30' SECOND))
GROUP BY region, window_start, window_end HAVING IF(SUM(0) = 0, window_start, window_start) >= TIMESTAMP '2024-02-29 23:59:00';
SELECT * FROM recent WHERE s <= TIMESTAMP '2024-02-29 23:59:00';
