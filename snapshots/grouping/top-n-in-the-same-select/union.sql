SELECT window_end, product, place FROM (
  SELECT window_end, product, ROW_NUMBER() OVER (PARTITION BY window_start, window_end ORDER BY group_value DESC) AS place
  FROM (
    SELECT window_end, product, window_start, SUM(price) AS group_value
    FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
    GROUP BY window_start, window_end, product
    UNION ALL
    SELECT window_end, CAST(NULL AS STRING) AS product, window_start, SUM(price) AS group_value
    FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
    GROUP BY window_start, window_end
  ))
WHERE place <= 2;
