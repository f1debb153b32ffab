SELECT closed, region, MAX(n) AS n FROM (
  SELECT window_end AS closed, region, COUNT(*) AS n
  FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end, region)
GROUP BY closed, region;
