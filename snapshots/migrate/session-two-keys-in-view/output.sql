-- Flink cannot read PARTITION BY (a, b) back from a view
CREATE VIEW visits AS
SELECT MAX(region) AS region, MAX(product) AS product, window_start AS opened, COUNT(*) AS n
FROM TABLE(SESSION((SELECT region, product, ROW(region, product) AS session_keys, ts FROM orders) PARTITION BY session_keys, DESCRIPTOR(ts), INTERVAL '20' SECOND))
GROUP BY session_keys, window_start, window_end;
SELECT * FROM visits;
