SET 'execution.runtime-mode' = 'batch';
SELECT region, COUNT(*) AS n FROM orders WHERE qty > 1000 GROUP BY region
UNION ALL
SELECT NULLIF(MIN(region), MIN(region)) AS region, COUNT(*) AS n FROM orders WHERE qty > 1000 HAVING COUNT(*) > 0;
