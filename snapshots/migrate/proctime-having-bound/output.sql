-- plan only
SELECT COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(pt), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end HAVING HOUR(IF(SUM(0) = 0, window_start, window_start) /* the IF stops Flink replanning the steps above */) >= 9;
