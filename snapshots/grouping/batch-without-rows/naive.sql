SET 'execution.runtime-mode' = 'batch';
SELECT region, COUNT(*) AS n FROM orders WHERE qty > 1000 GROUP BY region
UNION ALL
SELECT CAST(NULL AS STRING), COUNT(*) FROM orders WHERE qty > 1000;
