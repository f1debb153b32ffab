SELECT tag, window_end AS closed, COUNT(*) AS n
FROM TABLE(TUMBLE((SELECT tag, ts FROM (SELECT ts, ARRAY[product, 'all'] AS tags FROM orders) CROSS JOIN UNNEST(tags) AS u (tag)), DESCRIPTOR(ts), INTERVAL '1' MINUTE))
GROUP BY tag, window_start, window_end;
