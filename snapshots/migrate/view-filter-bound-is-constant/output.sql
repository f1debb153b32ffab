-- If its columns were bare: the filter over the view is pushed below the aggregate
CREATE VIEW minutes AS SELECT IF(SUM(0) = 0, window_start, window_start) /* the IF stops Flink replanning the steps above */ AS opened, COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end;
SELECT n FROM (SELECT opened AS t, n FROM minutes) WHERE t IN (TIMESTAMP '2024-02-29 23:59:00.000');
