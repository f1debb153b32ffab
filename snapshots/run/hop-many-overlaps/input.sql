SELECT window_start, region, COUNT(*) AS n, SUM(price) AS total, MAX(qty) AS most
FROM TABLE(HOP(TABLE orders, DESCRIPTOR(ts), INTERVAL '3' SECOND, INTERVAL '24' SECOND))
GROUP BY window_start, window_end, region;
