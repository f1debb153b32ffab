-- may be left: a TVF refuses the time column after a regular join
-- plan only
SELECT COUNT(*) AS n FROM orders o JOIN clicks c ON o.`user` = c.`user` GROUP BY TUMBLE(o.ts, INTERVAL '1' MINUTE);
