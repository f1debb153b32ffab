-- plan only
SELECT product, window_start AS opened, COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(pt), INTERVAL '1' MINUTE)) GROUP BY product, window_start, window_end;
