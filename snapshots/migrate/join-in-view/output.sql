CREATE VIEW followed AS
    SELECT `user`, page, window_end AS `EXPR$2`, COUNT(DISTINCT v_page) AS pages
    FROM TABLE(HOP((
        SELECT v.`user`, c.page, v.page AS v_page, v.ts
        FROM `views` v, clicks c -- an interval join, by its WHERE
        WHERE v.`user` = c.`user`
            AND c.ts >= v.ts AND c.ts < v.ts + INTERVAL '20' SECOND -- twenty seconds to click
    ), DESCRIPTOR(ts), INTERVAL '30' SECOND, INTERVAL '1' MINUTE))
    GROUP BY `user`, page, window_start, window_end;
SELECT * FROM followed;
