SELECT window_end, TUMBLE_END(ts, INTERVAL '1' MINUTE) AS closed, COUNT(*) AS n
FROM (SELECT ts, product AS window_end, qty FROM orders) o
WHERE o.qty > 0
GROUP BY window_end, TUMBLE(ts, INTERVAL '1' MINUTE);
