CREATE TEMPORARY FUNCTION median AS 'stats.median' LANGUAGE PYTHON;
CREATE TEMPORARY FUNCTION tidy AS 'text.tidy' LANGUAGE PYTHON;
SELECT median(price) FROM orders GROUP BY TUMBLE(ts, INTERVAL '1' MINUTE);
SELECT tidy(product), MAX(tidy(region)) FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY tidy(product), window_start, window_end;
