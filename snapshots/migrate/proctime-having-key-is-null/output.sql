-- plan only
SELECT region, COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(pt), INTERVAL '1' MINUTE)) GROUP BY region, window_start, window_end HAVING IF(SUM(0) = 0, region, region) /* the IF stops Flink replanning the steps above */ IS NULL;
