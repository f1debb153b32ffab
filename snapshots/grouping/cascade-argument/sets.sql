SELECT window_start, region, SUM(n) AS n
FROM TABLE(TUMBLE((
  SELECT window_time AS rt, region, COUNT(*) AS n
  FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
  GROUP BY window_start, window_end, window_time, GROUPING SETS ((region), ())
), DESCRIPTOR(rt), INTERVAL '2' MINUTE))
GROUP BY window_start, window_end, region;
