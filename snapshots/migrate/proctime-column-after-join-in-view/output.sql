-- plan only
CREATE TEMPORARY VIEW arrivals AS SELECT `user`, qty, PROCTIME() AS pt FROM orders;
CREATE TEMPORARY VIEW clicked AS SELECT o.*, c.page FROM arrivals o LEFT JOIN clicks c ON o.`user` = c.`user`;
CREATE TEMPORARY VIEW visits AS
SELECT page, window_start AS opened, COUNT(*) AS n
FROM TABLE(SESSION((SELECT page, PROCTIME() AS proc_time FROM clicked) PARTITION BY page, DESCRIPTOR(proc_time), INTERVAL '1' MINUTE))
GROUP BY page, window_start, window_end;
SELECT * FROM visits;
