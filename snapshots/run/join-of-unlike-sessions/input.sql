-- The sessions have different keys, so Flink compares both bounds.
SELECT a.id, b.id AS other
FROM (SELECT * FROM TABLE(SESSION(TABLE clicks, DESCRIPTOR(ts), INTERVAL '4' SECOND))) a
JOIN (SELECT * FROM TABLE(SESSION(TABLE clicks PARTITION BY page, DESCRIPTOR(ts), INTERVAL '4' SECOND))) b
  ON a.window_start = b.window_start AND a.window_end = b.window_end;
