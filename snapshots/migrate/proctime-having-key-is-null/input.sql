-- plan only
SELECT region, COUNT(*) AS n FROM orders GROUP BY region, TUMBLE(pt, INTERVAL '1' MINUTE) HAVING region IS NULL;
