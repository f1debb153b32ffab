-- plan only
CREATE TEMPORARY VIEW arrivals AS SELECT `user`, qty, PROCTIME() AS pt FROM orders;
SELECT c.page, TUMBLE_END(o.pt, INTERVAL '1' MINUTE) AS closed, MAX(o.pt) AS last_order, SUM(o.qty) AS qty
FROM arrivals o
JOIN clicks c ON o.`user` = c.`user`
GROUP BY c.page, TUMBLE(o.pt, INTERVAL '1' MINUTE);
