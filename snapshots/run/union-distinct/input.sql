SELECT window_start, window_end, page FROM TABLE(TUMBLE(TABLE `views`, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
UNION
SELECT window_start, window_end, page FROM TABLE(TUMBLE(TABLE clicks, DESCRIPTOR(ts), INTERVAL '1' MINUTE));
