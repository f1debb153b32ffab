CREATE VIEW running AS
SELECT ts, region, SUM(qty) OVER (PARTITION BY region ORDER BY ts ROWS 2 PRECEDING) AS recent FROM orders;
SELECT region, window_end AS closed, COUNT(*) AS n
FROM TABLE(TUMBLE((SELECT region, ts FROM running), DESCRIPTOR(ts), INTERVAL '1' MINUTE))
GROUP BY region, window_start, window_end;
