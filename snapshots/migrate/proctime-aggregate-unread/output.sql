-- plan only
CREATE TEMPORARY VIEW totals AS
SELECT window_end AS closed, MAX(qty) AS most, SUM(price * qty) AS revenue
FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(pt), INTERVAL '1' MINUTE))
GROUP BY window_start, window_end
HAVING MAX(1) > 0 /* lets Flink plan this where a column is not read */;

SELECT closed, most FROM totals;
