SELECT COUNT(*) FROM TABLE(TUMBLE(TABLE payments, DESCRIPTOR(paid_at), INTERVAL '1' DAY)) GROUP BY window_start, window_end;
