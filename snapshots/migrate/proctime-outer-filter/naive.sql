WITH minutes AS (SELECT window_start AS opened, COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(pt), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end)
SELECT n FROM minutes WHERE HOUR(opened) >= 9;
