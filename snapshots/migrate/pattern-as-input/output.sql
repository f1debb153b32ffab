SELECT window_start s, COUNT(*) n
FROM (WITH pattern_matches AS (
  SELECT *
  FROM (SELECT * FROM `views` MATCH_RECOGNIZE (PARTITION BY `user` ORDER BY ts MEASURES MATCH_ROWTIME() AS mt
        AFTER MATCH SKIP PAST LAST ROW PATTERN (A B) DEFINE B AS B.page <> A.page))
) SELECT * FROM TABLE(TUMBLE(TABLE pattern_matches, DESCRIPTOR(mt), INTERVAL '1' MINUTE)))
GROUP BY window_start, window_end;
