SELECT window_end AS closed, COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders /*+ OPTIONS('json.ignore-parse-errors' = 'true') */, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end;
