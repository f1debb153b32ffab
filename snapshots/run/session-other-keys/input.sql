SELECT product, window_start, window_end, COUNT(*) AS n FROM TABLE(SESSION(TABLE orders PARTITION BY region, DESCRIPTOR(ts), INTERVAL '6' SECOND)) GROUP BY window_start, window_end, product;
