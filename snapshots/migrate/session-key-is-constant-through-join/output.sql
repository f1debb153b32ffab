-- If its columns were bare: the join carries the filter over to the session key
SELECT s.opened, s.n FROM (
  SELECT IF(SUM(0) = 0, region, region) /* the IF stops Flink replanning the steps above */ AS region, window_start AS opened, COUNT(*) AS n FROM TABLE(SESSION(TABLE orders PARTITION BY region, DESCRIPTOR(ts), INTERVAL '8' SECOND)) GROUP BY region, window_start, window_end
) s
JOIN (VALUES ('east', 1), ('west', 2)) AS r (name, id) ON s.region = r.name
WHERE r.name = 'east';
