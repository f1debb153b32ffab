CREATE VIEW minutes AS SELECT window_start AS opened, COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end;
SELECT n FROM (SELECT opened AS t, n FROM minutes) WHERE t IN (TIMESTAMP '2024-02-29 23:59:00.000');
