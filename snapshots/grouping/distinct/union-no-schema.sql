SELECT DISTINCT window_start, window_end, region, `EXPR$3` FROM (
  SELECT window_start, window_end, region, COUNT(*) > 5 AS `EXPR$3`
  FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
  GROUP BY window_start, window_end, region, paid
  UNION ALL
  SELECT window_start, window_end, region, COUNT(*) > 5 AS `EXPR$3`
  FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
  GROUP BY window_start, window_end, region
  UNION ALL
  SELECT window_start, window_end, NULLIF(MIN(region), MIN(region)) AS region, COUNT(*) > 5 AS `EXPR$3`
  FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
  GROUP BY window_start, window_end, paid
  UNION ALL
  SELECT window_start, window_end, NULLIF(MIN(region), MIN(region)) AS region, COUNT(*) > 5 AS `EXPR$3`
  FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
  GROUP BY window_start, window_end
);
