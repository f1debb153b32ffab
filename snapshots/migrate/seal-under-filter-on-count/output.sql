SELECT * FROM (
  SELECT region, COUNT(*) AS n FROM TABLE(SESSION(TABLE orders PARTITION BY region, DESCRIPTOR(ts), INTERVAL '8' SECOND)) GROUP BY region, window_start, window_end HAVING IF(SUM(0) = 0, region, region) /* the IF stops Flink replanning the steps above */ = 'east'
) WHERE n > 1;
