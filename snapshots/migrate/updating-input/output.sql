SELECT window_end AS closed, SUM(qty) AS qty
FROM TABLE(TUMBLE((
  SELECT *
  FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY `user` ORDER BY ts DESC) AS newest FROM orders)
  WHERE newest = 1
), DESCRIPTOR(ts), INTERVAL '30' SECOND))
GROUP BY window_start, window_end;
