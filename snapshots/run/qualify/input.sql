-- recorded on 2.3: QUALIFY needs Flink 2.0
SELECT order_id, window_end, product
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
QUALIFY ROW_NUMBER() OVER (PARTITION BY window_start, window_end, product ORDER BY price DESC, order_id) = 1;
