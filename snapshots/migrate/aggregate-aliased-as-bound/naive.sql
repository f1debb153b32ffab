SELECT product, MIN(ts) AS window_start, MAX(qty) AS top FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY product, window_start, window_end;
