CREATE VIEW followed AS
    SELECT v.`user`, c.page, HOP_END(v.ts, INTERVAL '30' SECOND, INTERVAL '1' MINUTE), COUNT(DISTINCT v.page) AS pages
    FROM `views` v, clicks c -- an interval join, by its WHERE
    WHERE v.`user` = c.`user`
        AND c.ts >= v.ts AND c.ts < v.ts + INTERVAL '20' SECOND -- twenty seconds to click
    GROUP BY v.`user`, c.page, HOP(v.ts, INTERVAL '30' SECOND, INTERVAL '1' MINUTE);
SELECT * FROM followed;
