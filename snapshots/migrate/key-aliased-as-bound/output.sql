SELECT window_end_value AS window_end, `EXPR$1`
FROM (
	SELECT
		UPPER(product) AS window_end_value,
		COUNT(*)
	FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
	GROUP BY UPPER(product), window_start, window_end
);
