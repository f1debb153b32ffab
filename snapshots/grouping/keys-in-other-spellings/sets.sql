SELECT window_end, CEILING(weight / 20) AS bucket, SUBSTRING(product, 1, 1) AS letter, SUBSTR(product, 1, 1) AS first_letter,
  CASE WHEN region = 'east' THEN 1 ELSE NULL END AS is_east, COUNT(*) AS n
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '5' MINUTE))
GROUP BY window_start, window_end,
  GROUPING SETS (
    (CEIL(weight / 20), SUBSTRING(product FROM 1 FOR 1), CASE region WHEN 'east' THEN 1 END, product, region),
    (CEIL(weight / 20), SUBSTRING(product FROM 1 FOR 1), CASE region WHEN 'east' THEN 1 END),
    (CEIL(weight / 20), SUBSTRING(product FROM 1 FOR 1)),
    (CEIL(weight / 20)),
    ()
  );
