SET 'execution.runtime-mode' = 'batch';
SELECT window_end, LAST_VALUE(UPPER(page)) AS loud, COUNT(*) AS n
FROM TABLE(HOP(TABLE clicks, DESCRIPTOR(ts), INTERVAL '30' SECOND, INTERVAL '1' MINUTE))
GROUP BY window_start, window_end, page;
