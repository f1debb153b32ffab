SELECT window_start, window_end, region, product, GROUPING(region) AS g, GROUPING_ID(region, product) AS id, COUNT(region) AS n
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
GROUP BY window_start, window_end, GROUPING SETS ((region, product), (region), ());
