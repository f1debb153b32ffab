SELECT '名称' AS `名`，qty FROM orders;
