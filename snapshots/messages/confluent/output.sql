SELECT customer, window_end AS closed, COUNT(*) AS n
FROM TABLE(SESSION((
  SELECT customer, $rowtime
  FROM `prod`.`shop`.`visits`
  WHERE `visits`.country = 'NO'
) PARTITION BY customer, DESCRIPTOR($rowtime), INTERVAL '5' MINUTES))
GROUP BY customer, window_start, window_end;
