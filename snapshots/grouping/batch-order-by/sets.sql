SET 'execution.runtime-mode' = 'batch';
SELECT product, region
FROM orders
GROUP BY GROUPING SETS ((product, region), (product), (region), ())
HAVING COUNT(*) > 2
ORDER BY GROUPING(region) DESC, SUM(price) DESC
LIMIT 5;
