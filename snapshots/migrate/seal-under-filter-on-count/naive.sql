SELECT * FROM (
  SELECT region, COUNT(*) AS n FROM TABLE(SESSION(TABLE orders PARTITION BY region, DESCRIPTOR(ts), INTERVAL '8' SECOND))
  GROUP BY region, window_start, window_end HAVING (region = 'east') OR COUNT(*) < 0
) WHERE n > 1;
