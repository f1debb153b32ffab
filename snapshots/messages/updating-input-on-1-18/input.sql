CREATE TABLE stock (sku STRING, ts TIMESTAMP(3), WATERMARK FOR ts AS ts)
WITH ('connector' = 'kafka', 'value.format' = 'debezium-json');
SELECT COUNT(*) FROM stock GROUP BY TUMBLE(ts, INTERVAL '1' MINUTE);
