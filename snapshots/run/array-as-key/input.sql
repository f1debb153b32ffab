SELECT window_end, tags[2] AS tag, COUNT(*) AS n
FROM TABLE(TUMBLE((SELECT ARRAY[product, region] AS tags, ts FROM orders), DESCRIPTOR(ts), INTERVAL '2' MINUTE))
GROUP BY window_start, window_end, tags;
