SELECT id FROM TABLE(TUMBLE(TABLE `views`, DESCRIPTOR(ts), INTERVAL '30' SECOND)) v
WHERE `user` IN (SELECT `user` FROM TABLE(TUMBLE(TABLE clicks, DESCRIPTOR(ts), INTERVAL '30' SECOND)) c WHERE c.window_start = v.window_start AND c.window_end = v.window_end AND c.page = '/');
