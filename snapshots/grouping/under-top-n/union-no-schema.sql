SELECT window_end, region, n FROM (
  SELECT *, ROW_NUMBER() OVER (PARTITION BY window_start, window_end ORDER BY n DESC, region) AS place
  FROM (SELECT window_start, window_end, region, COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end, region
  UNION ALL
  SELECT window_start, window_end, NULLIF(MIN(region), MIN(region)) AS region, COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end))
WHERE place <= 2;
