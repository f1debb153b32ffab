SELECT DATE_FORMAT(window_start, 'HH:mm') AS window_start, MAX(price) AS top
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
GROUP BY window_start, window_end;
