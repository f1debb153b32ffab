-- plan only
SELECT region, COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(pt), INTERVAL '1' MINUTE)) GROUP BY region, window_start, window_end HAVING (region IS NULL) OR COUNT(*) < 0 /* never true: stops a filter push-down that would end the window aggregate */;
