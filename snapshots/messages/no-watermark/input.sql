CREATE TABLE raw_events (ts TIMESTAMP(3)) WITH ('connector' = 'datagen');
SELECT COUNT(*) FROM raw_events GROUP BY TUMBLE(ts, INTERVAL '1' MINUTE);
