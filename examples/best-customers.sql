CREATE TABLE orders (shop STRING, customer STRING, amount DECIMAL(10, 2), ts TIMESTAMP(3))
WITH ('connector' = 'filesystem', 'path' = 'orders.csv', 'format' = 'csv');

-- Each shop's two best customers so far. Every order can change the answer.
SELECT shop, customer, spent, place
FROM (
  SELECT *, ROW_NUMBER() OVER (PARTITION BY shop ORDER BY spent DESC, customer) AS place
  FROM (SELECT shop, customer, SUM(amount) AS spent FROM orders GROUP BY shop, customer)
)
WHERE place <= 2;
