SET 'execution.runtime-mode' = 'batch';
SELECT region, product FROM orders GROUP BY GROUPING SETS ((region, product), (region), ())
EXCEPT
SELECT region, product FROM orders GROUP BY GROUPING SETS ((region), (product));
