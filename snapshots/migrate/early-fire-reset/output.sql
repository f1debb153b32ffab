SET 'table.exec.emit.early-fire.enabled' = 'true';
RESET 'table.exec.emit.early-fire.enabled';
SELECT COUNT(*) AS n FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end;
