SELECT region FROM orders GROUP BY GROUPING SET ((region), ());
