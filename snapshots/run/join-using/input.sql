SELECT `user`, window_end, v.id AS view_id, c.id AS click_id
FROM TABLE(TUMBLE(TABLE `views`, DESCRIPTOR(ts), INTERVAL '10' SECOND)) v LEFT JOIN TABLE(TUMBLE(TABLE clicks, DESCRIPTOR(ts), INTERVAL '10' SECOND)) c USING (`user`, window_start, window_end);
