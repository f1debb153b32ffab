SELECT v.id AS view_id, c.id AS click_id
FROM `views` v FULL JOIN clicks c ON v.`user` = c.`user` AND c.ts > v.ts AND c.ts <= v.ts + INTERVAL '5' SECOND;
