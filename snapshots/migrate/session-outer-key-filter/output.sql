SELECT * FROM (
  SELECT IF(SUM(0) = 0, region, region) /* the IF stops Flink replanning the steps above */ AS region, window_start AS opened, COUNT(*) AS n FROM TABLE(SESSION(TABLE orders PARTITION BY region, DESCRIPTOR(ts), INTERVAL '8' SECOND)) GROUP BY region, window_start, window_end
) WHERE region <> 'east' AND n > 1;
