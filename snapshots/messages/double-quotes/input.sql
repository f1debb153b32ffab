SELECT * FROM orders WHERE region = "east";
