SELECT TUMBLE_END(ts, INTERVAL '30' SECOND) AS closed, FIRST_VALUE(qty) AS opening, LAST_VALUE(qty) AS closing, LISTAGG(product) AS products
FROM orders GROUP BY TUMBLE(ts, INTERVAL '30' SECOND);
