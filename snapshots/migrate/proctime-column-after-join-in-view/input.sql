-- plan only
CREATE TEMPORARY VIEW arrivals AS SELECT `user`, qty, PROCTIME() AS pt FROM orders;
CREATE TEMPORARY VIEW clicked AS SELECT o.*, c.page FROM arrivals o LEFT JOIN clicks c ON o.`user` = c.`user`;
CREATE TEMPORARY VIEW visits AS
SELECT page, SESSION_START(pt, INTERVAL '1' MINUTE) AS opened, COUNT(*) AS n
FROM clicked
GROUP BY page, SESSION(pt, INTERVAL '1' MINUTE);
SELECT * FROM visits;
