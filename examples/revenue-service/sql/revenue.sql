-- Revenue per shop and minute. Refunds do not count.
INSERT INTO revenue
SELECT shop, window_start AS opened, COUNT(*) AS orders, SUM(amount) AS total
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
WHERE amount > 0
GROUP BY shop, window_start, window_end;
