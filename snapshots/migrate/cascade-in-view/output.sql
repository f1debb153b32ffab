CREATE VIEW per_ten AS
SELECT product, window_start, window_time AS rt, SUM(qty) AS qty
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '10' SECOND))
GROUP BY product, window_start, window_end, window_time;
SELECT window_start, MAX(qty) AS peak
FROM TABLE(TUMBLE((SELECT qty, rt FROM per_ten), DESCRIPTOR(rt), INTERVAL '1' MINUTE))
GROUP BY window_start, window_end;
