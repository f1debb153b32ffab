SET 'execution.runtime-mode' = 'batch';
SELECT page, `page0`, n FROM (
  SELECT v.page AS page, c.page AS `page0`, COUNT(*) AS n
  FROM `views` v JOIN clicks c ON v.id = c.id
  GROUP BY v.page, c.page
  UNION ALL
  SELECT v.page AS page, CAST(NULL AS STRING) AS `page0`, COUNT(*) AS n
  FROM `views` v JOIN clicks c ON v.id = c.id
  GROUP BY v.page
  UNION ALL
  SELECT CAST(NULL AS STRING) AS page, CAST(NULL AS STRING) AS `page0`, COUNT(*) AS n
  FROM `views` v JOIN clicks c ON v.id = c.id
  HAVING COUNT(*) > 0
) ORDER BY page, `page0`;
