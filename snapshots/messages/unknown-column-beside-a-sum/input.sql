WITH totals AS (SELECT SUM(points) AS total_points FROM scores)
SELECT total_point FROM totals;
