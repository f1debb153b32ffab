-- may be left: a TVF refuses a computed time column
-- plan only
SELECT COUNT(*) AS n FROM (SELECT ts + INTERVAL '8' HOUR AS local_ts FROM orders) GROUP BY TUMBLE(local_ts, INTERVAL '1' MINUTE);
