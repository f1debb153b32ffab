-- Before 2.3 Flink's sum of squares ignores the FILTER, and takes x and -x for one value.
SELECT window_end, VAR_POP(DISTINCT qty) AS of_distinct, VAR_SAMP(price) FILTER (WHERE paid) AS of_paid,
  STDDEV_POP(DISTINCT weight) FILTER (WHERE qty > 2) AS of_both
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '30' SECOND))
GROUP BY window_start, window_end;
