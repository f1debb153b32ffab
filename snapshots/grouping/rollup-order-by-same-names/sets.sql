SET 'execution.runtime-mode' = 'batch';
SELECT v.page, c.page, COUNT(*) n FROM `views` v JOIN clicks c ON v.id = c.id
GROUP BY GROUPING SETS ((v.page, c.page), (v.page), ()) ORDER BY v.page, c.page;
