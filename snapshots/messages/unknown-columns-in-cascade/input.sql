WITH per_minute AS (
  SELECT window_time AS rowtime, SUM(qty) AS partial_qty
  FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
  GROUP BY window_start, window_end, window_time)
SELECT window_start, SUM(partial_sum)
FROM TABLE(TUMBLE(TABLE per_minute, DESCRIPTOR($rowtime), INTERVAL '5' MINUTE))
GROUP BY window_start, window_end;
