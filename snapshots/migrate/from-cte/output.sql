WITH hits AS (SELECT page, ts FROM `views` UNION ALL SELECT page, ts FROM clicks)
SELECT page, window_end AS closed, COUNT(*) AS n
FROM TABLE(HOP(TABLE hits, DESCRIPTOR(ts), INTERVAL '30' SECOND, INTERVAL '1' MINUTE))
GROUP BY page, window_start, window_end;
