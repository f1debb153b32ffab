SELECT window_end AS closed, FIRST_VALUE(qty) AS opening, LAST_VALUE(qty) AS closing, LISTAGG(product) AS products
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '30' SECOND)) GROUP BY window_start, window_end;
