SELECT window_start AS opened, COUNT(*) AS n
FROM TABLE(TUMBLE(
  (SELECT window_time AS t FROM TABLE(HOP(TABLE clicks, DESCRIPTOR(ts), INTERVAL '30' SECOND, INTERVAL '1' MINUTE))),
  DESCRIPTOR(t), INTERVAL '1' MINUTE))
GROUP BY window_start, window_end;
