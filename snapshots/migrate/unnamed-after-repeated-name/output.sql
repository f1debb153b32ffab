SELECT page, c_page AS page, window_start AS `EXPR$1`, COUNT(*)
FROM TABLE(TUMBLE((SELECT v.page, c.page AS c_page, v.ts FROM `views` v JOIN clicks c ON v.`user` = c.`user` AND c.ts BETWEEN v.ts AND v.ts + INTERVAL '20' SECOND), DESCRIPTOR(ts), INTERVAL '30' SECOND))
GROUP BY page, c_page, window_start, window_end;
