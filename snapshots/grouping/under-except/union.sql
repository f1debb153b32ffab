SET 'execution.runtime-mode' = 'batch';
(
  SELECT region, product FROM orders GROUP BY region, product
  UNION ALL
  SELECT region, CAST(NULL AS STRING) AS product FROM orders GROUP BY region
  UNION ALL
  SELECT CAST(NULL AS STRING) AS region, CAST(NULL AS STRING) AS product FROM orders HAVING COUNT(*) > 0
)
EXCEPT
(
  SELECT region, CAST(NULL AS STRING) AS product FROM orders GROUP BY region
  UNION ALL
  SELECT CAST(NULL AS STRING) AS region, product FROM orders GROUP BY product
);
