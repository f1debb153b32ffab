SET 'execution.runtime-mode' = 'batch';
(
  SELECT region, product FROM orders GROUP BY region, product
  UNION ALL
  SELECT region, NULLIF(MIN(product), MIN(product)) AS product FROM orders GROUP BY region
  UNION ALL
  SELECT NULLIF(MIN(region), MIN(region)) AS region, NULLIF(MIN(product), MIN(product)) AS product FROM orders HAVING COUNT(*) > 0
)
EXCEPT
(
  SELECT region, NULLIF(MIN(product), MIN(product)) AS product FROM orders GROUP BY region
  UNION ALL
  SELECT NULLIF(MIN(region), MIN(region)) AS region, product FROM orders GROUP BY product
);
