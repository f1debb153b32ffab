-- If its columns were bare: on processing time any filter on a bound ends the window aggregate
-- plan only
WITH minutes AS (SELECT IF(SUM(0) = 0, window_start, window_start) /* the IF stops Flink replanning the steps above */ AS opened, COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(pt), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end)
SELECT n FROM minutes WHERE HOUR(opened) >= 9;
