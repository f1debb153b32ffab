SELECT product, MIN(input_product) AS first_name, window_end AS closed
FROM TABLE(SESSION((
  SELECT UPPER(product) AS product, product AS input_product, ts
  FROM orders
  WHERE qty > 0
) PARTITION BY product, DESCRIPTOR(ts), INTERVAL '9' SECOND))
GROUP BY product, window_start, window_end;
