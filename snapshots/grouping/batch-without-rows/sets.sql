SET 'execution.runtime-mode' = 'batch';
SELECT region, COUNT(*) AS n FROM orders WHERE qty > 1000 GROUP BY GROUPING SETS ((region), ());
