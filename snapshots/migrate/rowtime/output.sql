SELECT window_time AS ts, COUNT(DISTINCT `user`) AS users FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end, window_time;
