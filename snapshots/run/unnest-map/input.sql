SELECT id, name, text FROM (SELECT id, MAP['user', `user`, 'page', page] AS parts FROM clicks WHERE id < 4) CROSS JOIN UNNEST(parts) AS p (name, text);
