SELECT window_end, product, place FROM (
  SELECT window_end, product, ROW_NUMBER() OVER (PARTITION BY window_start, window_end ORDER BY SUM(price) DESC) AS place
  FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
  GROUP BY window_start, window_end, GROUPING SETS ((product), ()))
WHERE place <= 2;
