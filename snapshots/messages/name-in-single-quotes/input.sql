SELECT * FROM 'default_database'.'orders';
