SELECT region, product,
FROM orders;
