SELECT o.Region, COUNT(*) FROM orders o GROUP BY o.region, TUMBLE(ts, INTERVAL '1' MINUTE);
