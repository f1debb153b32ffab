SELECT s.opened, s.n FROM (SELECT region, window_start AS opened, COUNT(*) AS n FROM TABLE(SESSION(TABLE orders PARTITION BY region, DESCRIPTOR(ts), INTERVAL '8' SECOND)) GROUP BY region, window_start, window_end) s
JOIN (VALUES ('east', 1), ('west', 2)) AS r (name, id) ON s.region = r.name
WHERE r.name = 'east';
