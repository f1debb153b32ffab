-- may be left: the TVF aggregate merges its slices in another order
SELECT HOP_END(ts, INTERVAL '1' MINUTE, INTERVAL '2' MINUTE) AS closed, LISTAGG(page) AS pages FROM clicks GROUP BY HOP(ts, INTERVAL '1' MINUTE, INTERVAL '2' MINUTE);
