Flink SQL> SELECT * FROM orders;
