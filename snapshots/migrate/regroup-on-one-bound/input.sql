-- may be left
SELECT closed, region, MAX(n) AS n FROM (
  SELECT TUMBLE_END(ts, INTERVAL '1' MINUTE) AS closed, region, COUNT(*) AS n
  FROM orders GROUP BY TUMBLE(ts, INTERVAL '1' MINUTE), region)
GROUP BY closed, region;
