CREATE TEMPORARY VIEW arrivals AS SELECT `user`, qty, PROCTIME() AS pt FROM orders;
SELECT page, window_end AS closed, MAX(pt) AS last_order, SUM(qty) AS qty FROM TABLE(TUMBLE((SELECT c.page, o.pt, o.qty FROM arrivals o JOIN clicks c ON o.`user` = c.`user`), DESCRIPTOR(pt), INTERVAL '1' MINUTE)) GROUP BY page, window_start, window_end;
