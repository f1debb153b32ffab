SELECT shard, window_end AS closed, COUNT(*) AS n
FROM TABLE(SESSION((SELECT MOD(order_id, 3) AS shard, ts FROM orders) PARTITION BY shard, DESCRIPTOR(ts), INTERVAL '9' SECOND))
GROUP BY shard, window_start, window_end;
