SELECT window_end, paid AND qty > 4 AND region = 'east' AS wanted, MOD(qty, 2) AS remainder, COUNT(*) AS n
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '2' MINUTE))
GROUP BY window_start, window_end, GROUPING SETS (
  (region, paid AND qty > 4, MOD(qty, 2), qty),
  (region, paid AND qty > 4, MOD(qty, 2)),
  (region, paid AND qty > 4),
  (region)
);
