SELECT window_end, CEILING(weight / 20) AS bucket, SUBSTRING(product, 1, 1) AS letter, SUBSTR(product, 1, 1) AS first_letter,
  CASE WHEN region = 'east' THEN 1 ELSE NULL END AS is_east, COUNT(*) AS n
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '5' MINUTE))
GROUP BY window_start, window_end, CEIL(weight / 20), SUBSTRING(product FROM 1 FOR 1), CASE region WHEN 'east' THEN 1 END, product, region
UNION ALL
SELECT window_end, CEILING(weight / 20) AS bucket, SUBSTRING(product, 1, 1) AS letter, SUBSTR(NULLIF(MIN(product), MIN(product)), 1, 1) AS first_letter,
  CASE WHEN region = 'east' THEN 1 ELSE NULL END AS is_east, COUNT(*) AS n
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '5' MINUTE))
GROUP BY window_start, window_end, CEIL(weight / 20), SUBSTRING(product FROM 1 FOR 1), CASE region WHEN 'east' THEN 1 END
UNION ALL
SELECT window_end, CEILING(weight / 20) AS bucket, SUBSTRING(product, 1, 1) AS letter, SUBSTR(NULLIF(MIN(product), MIN(product)), 1, 1) AS first_letter,
  NULLIF(MIN(CASE WHEN region = 'east' THEN 1 ELSE NULL END), MIN(CASE WHEN region = 'east' THEN 1 ELSE NULL END)) AS is_east, COUNT(*) AS n
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '5' MINUTE))
GROUP BY window_start, window_end, CEIL(weight / 20), SUBSTRING(product FROM 1 FOR 1)
UNION ALL
SELECT window_end, CEILING(weight / 20) AS bucket, NULLIF(MIN(SUBSTRING(product, 1, 1)), MIN(SUBSTRING(product, 1, 1))) AS letter, SUBSTR(NULLIF(MIN(product), MIN(product)), 1, 1) AS first_letter,
  NULLIF(MIN(CASE WHEN region = 'east' THEN 1 ELSE NULL END), MIN(CASE WHEN region = 'east' THEN 1 ELSE NULL END)) AS is_east, COUNT(*) AS n
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '5' MINUTE))
GROUP BY window_start, window_end, CEIL(weight / 20)
UNION ALL
SELECT window_end, NULLIF(MIN(CEILING(weight / 20)), MIN(CEILING(weight / 20))) AS bucket, NULLIF(MIN(SUBSTRING(product, 1, 1)), MIN(SUBSTRING(product, 1, 1))) AS letter, SUBSTR(NULLIF(MIN(product), MIN(product)), 1, 1) AS first_letter,
  NULLIF(MIN(CASE WHEN region = 'east' THEN 1 ELSE NULL END), MIN(CASE WHEN region = 'east' THEN 1 ELSE NULL END)) AS is_east, COUNT(*) AS n
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '5' MINUTE))
GROUP BY window_start, window_end;
