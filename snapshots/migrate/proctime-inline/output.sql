-- plan only
SELECT window_end AS closed, COUNT(*) AS n FROM TABLE(TUMBLE((SELECT PROCTIME() AS proc_time FROM clicks), DESCRIPTOR(proc_time), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end;
