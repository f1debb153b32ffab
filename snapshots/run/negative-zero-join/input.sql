SELECT v.window_end, v.id, c.id AS click
FROM (SELECT *, (id % 3 - 1) * 0e0 AS zero FROM TABLE(TUMBLE(TABLE `views`, DESCRIPTOR(ts), INTERVAL '5' SECOND))) v
JOIN (SELECT *, (id % 2 - 1) * 0e0 AS zero FROM TABLE(TUMBLE(TABLE clicks, DESCRIPTOR(ts), INTERVAL '5' SECOND))) c
ON v.window_start = c.window_start AND v.window_end = c.window_end AND v.zero = c.zero;
