CREATE VIEW totals AS
WITH minutes AS (
  SELECT * FROM (
    SELECT window_end, region, COUNT(*) AS n
    FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
    GROUP BY window_start, window_end, region
    UNION ALL
    SELECT window_end, CAST(NULL AS STRING) AS region, COUNT(*) AS n
    FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
    GROUP BY window_start, window_end
  )
)
SELECT * FROM minutes WHERE n > 1;
SELECT * FROM totals;
