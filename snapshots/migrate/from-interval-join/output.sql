SELECT page, c_page AS clicked, window_start AS opened, COUNT(*) AS n
FROM TABLE(TUMBLE((
  SELECT v.page, c.page AS c_page, c.ts
  FROM `views` v
  JOIN clicks c ON v.`user` = c.`user` AND c.ts BETWEEN v.ts AND v.ts + INTERVAL '20' SECOND
  WHERE v.id > 2
), DESCRIPTOR(ts), INTERVAL '1' MINUTE))
GROUP BY page, c_page, window_start, window_end;
