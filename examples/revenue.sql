CREATE TABLE orders (
  shop STRING,
  customer STRING,
  amount DECIMAL(10, 2),
  ts TIMESTAMP(3),
  WATERMARK FOR ts AS ts - INTERVAL '5' SECOND
) WITH ('connector' = 'filesystem', 'path' = 'orders.csv', 'format' = 'csv');

-- Revenue per shop and minute.
SELECT shop, TUMBLE_START(ts, INTERVAL '1' MINUTE) AS opened, SUM(amount) AS revenue
FROM orders
GROUP BY shop, TUMBLE(ts, INTERVAL '1' MINUTE);

-- A visit ends after a minute with no order. Refunds do not count.
SELECT customer, SESSION_END(ts, INTERVAL '1' MINUTE) AS closed, COUNT(*) AS orders
FROM orders
WHERE amount > 0
GROUP BY customer, SESSION(ts, INTERVAL '1' MINUTE);
