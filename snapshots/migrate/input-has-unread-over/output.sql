CREATE VIEW recent_sums AS
SELECT ts, region, SUM(qty) OVER (PARTITION BY region ORDER BY ts ROWS 2 PRECEDING) AS recent FROM orders;
SELECT region, window_end AS closed, COUNT(*) AS n
FROM TABLE(TUMBLE((SELECT region, ts FROM recent_sums), DESCRIPTOR(ts), INTERVAL '1' MINUTE))
GROUP BY region, window_start, window_end;
