CREATE TABLE orders (
  shop STRING NOT NULL,
  amount DECIMAL(10, 2) NOT NULL,
  ts TIMESTAMP(3),
  WATERMARK FOR ts AS ts - INTERVAL '5' SECOND
) WITH (
  'connector' = 'kafka',
  'topic' = 'orders',
  'properties.bootstrap.servers' = 'localhost:9092',
  'properties.group.id' = 'revenue',
  'format' = 'json'
);

CREATE TABLE revenue (
  shop STRING,
  opened TIMESTAMP(3),
  orders BIGINT,
  total DECIMAL(38, 2)
) WITH ('connector' = 'print');
