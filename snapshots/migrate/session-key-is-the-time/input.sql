-- may be left: the TVF form is a plain aggregate
SELECT ts, COUNT(*) AS n FROM clicks WHERE id < 4 GROUP BY ts, SESSION(ts, INTERVAL '8' SECOND);
