CREATE VIEW visits AS
SELECT region, product, window_start AS opened, COUNT(*) AS n
FROM TABLE(SESSION(TABLE orders PARTITION BY (region, product), DESCRIPTOR(ts), INTERVAL '20' SECOND))
GROUP BY region, product, window_start, window_end;
SELECT * FROM visits;
