SELECT window_end, region, product, COUNT(*) AS n
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
GROUP BY window_start, GROUPING SETS ((region, product), (region)), window_end;
