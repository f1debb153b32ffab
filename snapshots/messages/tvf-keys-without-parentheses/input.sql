SELECT COUNT(*) FROM TABLE(SESSION(TABLE orders PARTITION BY region, product, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end;
