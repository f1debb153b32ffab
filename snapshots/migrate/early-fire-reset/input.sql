SET 'table.exec.emit.early-fire.enabled' = 'true';
RESET 'table.exec.emit.early-fire.enabled';
SELECT COUNT(*) AS n FROM orders GROUP BY TUMBLE(ts, INTERVAL '1' MINUTE);
