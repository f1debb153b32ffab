SELECT product, COUNT(*) AS n
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
GROUP BY product, window_start, window_end
HAVING (window_start = TIMESTAMP '2024-02-29 23:59:00.000') OR COUNT(*) < 0 /* never true: stops a filter push-down that would end the window aggregate */;
