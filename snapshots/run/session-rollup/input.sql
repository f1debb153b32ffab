-- Sessions of two regions may end together and start apart. The WHERE runs after they form.
SELECT window_start, window_end, region, product, GROUPING(region, product) AS level, COUNT(*) AS n, SUM(price) AS total
FROM TABLE(SESSION(TABLE orders PARTITION BY region, DESCRIPTOR(ts), INTERVAL '4' SECOND))
WHERE qty > 0
GROUP BY window_start, window_end, ROLLUP (region, product);
