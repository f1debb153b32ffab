SELECT MOD(order_id, 3) AS shard, window_end AS closed, COUNT(*) AS n FROM TABLE(SESSION(TABLE orders, DESCRIPTOR(ts), INTERVAL '9' SECOND)) GROUP BY MOD(order_id, 3), window_start, window_end;
