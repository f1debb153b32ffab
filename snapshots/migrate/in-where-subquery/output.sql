SELECT id FROM clicks
WHERE id IN (SELECT MAX(qty) FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '20' SECOND)) GROUP BY window_start, window_end);
