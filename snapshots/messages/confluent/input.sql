SELECT customer, SESSION_END($rowtime, INTERVAL '5' MINUTES) AS closed, COUNT(*) AS n
FROM `prod`.`shop`.`visits`
WHERE `prod`.`shop`.`visits`.country = 'NO'
GROUP BY customer, SESSION($rowtime, INTERVAL '5' MINUTES);
