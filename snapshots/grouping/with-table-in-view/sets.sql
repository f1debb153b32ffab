CREATE VIEW totals AS
WITH minutes AS (
  SELECT window_end, region, COUNT(*) AS n
  FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
  GROUP BY window_start, window_end, GROUPING SETS ((region), ())
)
SELECT * FROM minutes WHERE n > 1;
SELECT * FROM totals;
