-- If its columns were bare: the filter is pushed below the aggregate, which then emits updates
SELECT * FROM (
  SELECT IF(SUM(0) = 0, window_end, window_end) /* the IF stops Flink replanning the steps above */ AS closed, COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end
) WHERE closed = TIMESTAMP '2024-03-01 00:00:00.000';
