SELECT window_end, SUM(TIMESTAMPDIFF(SECOND, window_start, ts)) AS waited FROM TABLE(HOP(TABLE orders, DESCRIPTOR(ts), INTERVAL '20' SECOND, INTERVAL '1' MINUTE)) GROUP BY window_start, window_end;
