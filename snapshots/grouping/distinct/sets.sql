SELECT DISTINCT window_start, window_end, region, COUNT(*) > 5 FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
GROUP BY window_start, window_end, GROUPING SETS ((region, paid), (region), (paid), ());
