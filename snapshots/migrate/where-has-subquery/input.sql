-- may be left: the subquery becomes a regular join
-- plan only
SELECT COUNT(*) AS n FROM orders WHERE `user` IN (SELECT `user` FROM clicks) GROUP BY TUMBLE(ts, INTERVAL '1' MINUTE);
