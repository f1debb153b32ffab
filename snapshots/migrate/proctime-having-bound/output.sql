-- plan only
SELECT COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(pt), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end HAVING (HOUR(window_start) >= 9) OR COUNT(*) < 0 /* never true: stops a filter push-down that would end the window aggregate */;
