SELECT orders.product, window_end AS closed, SUM(orders.qty) AS qty
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) AS orders
GROUP BY orders.product, window_start, window_end;
