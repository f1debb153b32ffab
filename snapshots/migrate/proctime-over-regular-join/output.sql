-- plan only
SELECT product, COUNT(*) AS n
FROM TABLE(TUMBLE((SELECT /*+ STATE_TTL('o' = '1d') */ o.product, PROCTIME() AS proc_time FROM orders o JOIN clicks c ON o.`user` = c.`user`), DESCRIPTOR(proc_time), INTERVAL '1' MINUTE))
GROUP BY product, window_start, window_end;
