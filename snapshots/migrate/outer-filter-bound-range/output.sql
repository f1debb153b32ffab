SELECT * FROM (
  SELECT IF(SUM(0) = 0, window_end, window_end) /* the IF stops Flink replanning the steps above */ AS closed, COUNT(*) AS n FROM TABLE(HOP(TABLE orders, DESCRIPTOR(ts), INTERVAL '20' SECOND, INTERVAL '1' MINUTE)) GROUP BY window_start, window_end
) WHERE closed > TIMESTAMP '2024-02-29 23:59:00.000' AND n <> 21;
