-- plan only
SELECT /*+ STATE_TTL('o' = '1d') */ o.product, COUNT(*) AS n
FROM orders o JOIN clicks c ON o.`user` = c.`user`
GROUP BY o.product, TUMBLE(PROCTIME(), INTERVAL '1' MINUTE);
