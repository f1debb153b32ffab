-- may be left
SET 'execution.runtime-mode' = 'batch';
WITH sample_rows AS (SELECT * FROM orders WHERE RAND() < 0.5)
SELECT SUM(CASE WHEN g = 1 THEN q ELSE -q END) AS total_minus_parts
FROM (SELECT GROUPING(product) g, SUM(weight) q FROM sample_rows GROUP BY GROUPING SETS ((product), ()));
