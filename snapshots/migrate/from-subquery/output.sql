SELECT window_start AS opened, SUM(amount) AS amount
FROM TABLE(TUMBLE((SELECT qty * price AS amount, ts AS t FROM orders WHERE paid), DESCRIPTOR(t), INTERVAL '1' MINUTE)) AS paid_orders
GROUP BY window_start, window_end;
