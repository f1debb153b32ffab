-- The key is still read, so Flink ranks together the sessions that end together.
CREATE TEMPORARY VIEW visits AS
SELECT id, page, ts FROM clicks UNION ALL SELECT id + 100, 'z', ts FROM clicks WHERE MOD(id, 2) = 0;
SELECT id, page, window_start, window_end
FROM (
  SELECT *, ROW_NUMBER() OVER (PARTITION BY window_start, window_end ORDER BY id) AS place
  FROM TABLE(SESSION(TABLE visits PARTITION BY page, DESCRIPTOR(ts), INTERVAL '12' SECOND))
)
WHERE place <= 2;
