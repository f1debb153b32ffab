SELECT window_end, SUM(n) AS n
FROM TABLE(TUMBLE((SELECT n, window_end AS input_window_end FROM (SELECT window_time AS window_end, COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '10' SECOND)) GROUP BY window_start, window_end, window_time)), DESCRIPTOR(input_window_end), INTERVAL '1' MINUTE))
GROUP BY window_start, window_end;
