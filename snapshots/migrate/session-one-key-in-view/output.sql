CREATE VIEW visits AS
SELECT region, window_start AS opened, COUNT(*) AS n FROM TABLE(SESSION((SELECT * FROM orders WHERE paid) PARTITION BY region, DESCRIPTOR(ts), INTERVAL '8' SECOND)) GROUP BY region, window_start, window_end;
SELECT * FROM visits;
