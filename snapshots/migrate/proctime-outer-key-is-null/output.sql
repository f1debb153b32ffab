-- If its columns were bare: pushed below the aggregate, this filter keeps it from merging with the TVF
-- plan only
SELECT * FROM (SELECT IF(SUM(0) = 0, region, region) /* the IF stops Flink replanning the steps above */ AS region, COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(pt), INTERVAL '1' MINUTE)) GROUP BY region, window_start, window_end) WHERE region IS NULL;
