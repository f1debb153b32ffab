SELECT COUNT(*) AS n FROM arrivals a JOIN gates g ON a.gate = g.id GROUP BY TUMBLE(a.proctime, INTERVAL '1' MINUTE);
