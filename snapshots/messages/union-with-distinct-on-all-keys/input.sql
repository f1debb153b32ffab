SELECT DISTINCT region, COUNT(*) > 0 FROM orders GROUP BY GROUPING SETS ((region), ());
