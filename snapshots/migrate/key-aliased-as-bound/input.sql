SELECT
	UPPER(product) AS window_end,
	COUNT(*)
FROM orders
GROUP BY UPPER(product), TUMBLE(ts, INTERVAL '1' MINUTE);
