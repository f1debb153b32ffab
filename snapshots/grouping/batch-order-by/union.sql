SET 'execution.runtime-mode' = 'batch';
SELECT product, region
FROM (
  SELECT product, region, CAST(0 AS BIGINT) AS group_value, SUM(price) AS group_value_2
  FROM orders
  GROUP BY product, region
  HAVING COUNT(*) > 2
  UNION ALL
  SELECT product, CAST(NULL AS STRING) AS region, CAST(1 AS BIGINT) AS group_value, SUM(price) AS group_value_2
  FROM orders
  GROUP BY product
  HAVING COUNT(*) > 2
  UNION ALL
  SELECT CAST(NULL AS STRING) AS product, region, CAST(0 AS BIGINT) AS group_value, SUM(price) AS group_value_2
  FROM orders
  GROUP BY region
  HAVING COUNT(*) > 2
  UNION ALL
  SELECT CAST(NULL AS STRING) AS product, CAST(NULL AS STRING) AS region, CAST(1 AS BIGINT) AS group_value, SUM(price) AS group_value_2
  FROM orders
  HAVING (COUNT(*) > 2) AND COUNT(*) > 0
)
ORDER BY group_value DESC, group_value_2 DESC
LIMIT 5;
