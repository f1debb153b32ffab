CREATE VIEW nested AS
SELECT CAST(ROW(region, qty) AS ROW<place STRING, amount INT>) AS line, ARRAY[product, region] AS tags, MAP['paid', paid] AS flags, ts FROM orders;
SELECT window_end, n.line.place, tags[1] AS tag, SUM(n.line.amount) AS amount, COUNT(*) FILTER (WHERE flags['paid']) AS paid
FROM TABLE(TUMBLE(TABLE nested, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) n
GROUP BY window_start, window_end, n.line.place, tags[1];
