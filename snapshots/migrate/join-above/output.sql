SELECT a.opened, a.n, b.n AS m
FROM (SELECT window_start AS opened, window_end AS closed, COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end) a
LEFT JOIN (SELECT window_start AS opened, window_end AS closed, COUNT(*) AS n FROM TABLE(TUMBLE(TABLE clicks, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end) b
  ON a.opened = b.opened AND a.closed = b.closed;
