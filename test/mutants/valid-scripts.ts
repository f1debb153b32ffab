import { files } from './tables.js';

const tumble = (table: string, time = 'ts'): string =>
  `TABLE(TUMBLE(TABLE ${table}, DESCRIPTOR(${time}), INTERVAL '10' MINUTE))`;
const HOP = "TABLE(HOP(TABLE trips, DESCRIPTOR(ts), INTERVAL '5' MINUTE, INTERVAL '15' MINUTE))";
const CUMULATE = "TABLE(CUMULATE(TABLE trips, DESCRIPTOR(ts), INTERVAL '1' HOUR, INTERVAL '1' DAY))";
const SESSION = "TABLE(SESSION(TABLE trips PARTITION BY rider, DESCRIPTOR(ts), INTERVAL '30' MINUTE))";
const BOUNDS = 'window_start, window_end';
const BATCH = "SET 'execution.runtime-mode' = 'batch';\n";

const sink = (columns: string, options: string): string => `CREATE TABLE report (${columns}) WITH (${options});\n`;
const appending = (columns: string): string => sink(columns, files('json'));
const updating = (columns: string): string => sink(columns, "'connector' = 'print'");

const WINDOWS = [
  `SELECT ${BOUNDS}, city, COUNT(*) AS n, SUM(fare) AS total FROM ${tumble('trips')} GROUP BY ${BOUNDS}, city`,
  `SELECT window_end, AVG(km) AS mean, MAX(seats) AS most FROM ${HOP} WHERE shared AND fare > 2.50 GROUP BY ${BOUNDS} HAVING COUNT(*) > 3`,
  `SELECT window_end, COUNT(DISTINCT rider) AS people, SUM(seats) FILTER (WHERE shared) AS pooled FROM ${CUMULATE} GROUP BY ${BOUNDS}`,
  `SELECT rider, window_start, MIN(fare) AS cheapest, LISTAGG(city, ',') AS route FROM ${SESSION} GROUP BY rider, ${BOUNDS}`,
  `SELECT window_start, city, currency, GROUPING(city) AS level, SUM(km) AS far FROM ${tumble('trips')} GROUP BY ${BOUNDS}, ROLLUP (city, currency)`,
  `SELECT window_start, car, STDDEV_POP(speed) AS spread, LAST_VALUE(battery) AS charge FROM ${tumble('pings')} GROUP BY ${BOUNDS}, car`,
  `SELECT window_start, UPPER(city) AS place, FIRST_VALUE(rider) AS earliest FROM ${tumble('trips', 'pt')} GROUP BY ${BOUNDS}, UPPER(city)`,
  `SELECT trip_id, rider, window_time FROM ${HOP} WHERE seats BETWEEN 1 AND 4`,
  `SELECT window_start, part, SUM(units) AS held FROM ${tumble('stock')} GROUP BY ${BOUNDS}, part`,
  "SELECT city, TUMBLE_START(ts, INTERVAL '1' HOUR) AS opened, SUM(seats) AS taken FROM trips GROUP BY TUMBLE(ts, INTERVAL '1' HOUR), city",
  "SELECT rider, COUNT(*) AS n, MAX(amount) AS largest FROM payments GROUP BY rider, SESSION(ts, INTERVAL '20' MINUTE)",
  `CREATE VIEW brief AS SELECT window_time AS rt, city, SUM(fare) AS total FROM ${tumble('trips')} GROUP BY ${BOUNDS}, window_time, city;\nSELECT window_start, MAX(total) AS best FROM TABLE(TUMBLE(TABLE brief, DESCRIPTOR(rt), INTERVAL '1' HOUR)) GROUP BY ${BOUNDS}`,
];

const AGGREGATES = [
  'SELECT city, COUNT(*) AS n, AVG(fare) AS mean FROM trips GROUP BY city',
  "SELECT city, shared, SUM(fare * seats) AS total FROM trips WHERE currency <> 'EUR' GROUP BY city, shared HAVING SUM(km) > 100",
  'SELECT MIN(booked) AS earliest, MAX(fare) - MIN(fare) AS spread, COUNT(DISTINCT city) AS places FROM trips',
  'SELECT CAST(ts AS DATE) AS paid_on, SUM(CASE WHEN amount > 0 THEN amount ELSE 0 END) AS taken FROM payments GROUP BY CAST(ts AS DATE)',
  "SELECT DISTINCT rider, `method` FROM payments WHERE `method` IN ('card', 'cash')",
  'SELECT city, currency, COLLECT(rider) AS people, VAR_SAMP(km) AS spread FROM trips GROUP BY GROUPING SETS ((city, currency), (city), ())',
  'SELECT n, COUNT(*) AS people FROM (SELECT rider, COUNT(*) AS n FROM trips GROUP BY rider) GROUP BY n',
  'SELECT depot, SUM(units) AS held, ARRAY_AGG(part) AS parts FROM stock GROUP BY depot',
  'SELECT city, SUM(fare) AS total FROM trips GROUP BY city ORDER BY total DESC LIMIT 5',
];

const JOINS = [
  'SELECT t.trip_id, t.city, p.amount FROM trips t JOIN payments p ON t.trip_id = p.trip_id WHERE p.amount > t.fare',
  'SELECT t.rider, r.home, COALESCE(r.age, 0) AS aged FROM trips AS t LEFT JOIN riders AS r ON t.rider = r.rider AND r.age >= 18',
  'SELECT r.home, SUM(p.amount) AS spent FROM payments p RIGHT JOIN riders r ON p.rider = r.rider GROUP BY r.home',
  'SELECT trip_id, city, amount FROM trips FULL OUTER JOIN payments USING (trip_id)',
  'SELECT t.city, r.home FROM trips t, riders r WHERE t.rider = r.rider AND t.city <> r.home',
  'SELECT t.trip_id, s.part FROM trips t CROSS JOIN stock s WHERE t.seats < s.units',
  "SELECT t.trip_id, t.ts, p.amount FROM trips t JOIN payments p ON t.trip_id = p.trip_id AND p.ts BETWEEN t.ts AND t.ts + INTERVAL '1' HOUR",
  `SELECT a.trip_id, b.amount, a.window_start FROM (SELECT * FROM ${tumble('trips')}) a LEFT JOIN (SELECT * FROM ${tumble('payments')}) b ON a.rider = b.rider AND a.window_start = b.window_start AND a.window_end = b.window_end`,
  'SELECT t.city, p.amount, r.home FROM trips t JOIN payments p ON t.trip_id = p.trip_id LEFT JOIN riders r ON p.rider = r.rider',
  'SELECT t.trip_id, t.fare * r.rate AS converted FROM trips t JOIN rates FOR SYSTEM_TIME AS OF t.ts AS r ON t.currency = r.currency',
  'SELECT t.city, SUM(t.fare * r.rate) AS total FROM trips t LEFT JOIN rates FOR SYSTEM_TIME AS OF t.ts AS r ON t.currency = r.currency GROUP BY t.city',
  'CREATE VIEW latest AS SELECT rider, amount, ts FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY rider ORDER BY ts DESC) AS rn FROM payments) WHERE rn = 1;\nSELECT t.trip_id, l.amount FROM trips t JOIN latest FOR SYSTEM_TIME AS OF t.ts AS l ON t.rider = l.rider',
  "SELECT car, tag FROM pings CROSS JOIN UNNEST(tags) AS u (tag) WHERE tag LIKE 'e%'",
  'SELECT p.car, s.place, s.wait + 1 AS waited FROM pings p, UNNEST(p.stops) AS s (place, wait)',
  'SELECT k, SUM(v) AS total FROM pings CROSS JOIN UNNEST(extras) AS e (k, v) GROUP BY k',
];

const SUBQUERIES_AND_SETS = [
  'SELECT trip_id, fare FROM trips WHERE rider IN (SELECT rider FROM riders WHERE age > 65)',
  'SELECT t.trip_id FROM trips t WHERE NOT EXISTS (SELECT 1 FROM payments p WHERE p.trip_id = t.trip_id)',
  'SELECT trip_id, city FROM trips WHERE fare > (SELECT AVG(amount) FROM payments)',
  'SELECT r.rider, (SELECT MAX(p.amount) FROM payments p WHERE p.rider = r.rider) AS largest FROM riders r',
  'SELECT rider, fare, ts FROM trips UNION ALL SELECT rider, amount, ts FROM payments',
  'SELECT rider, city FROM trips UNION SELECT rider, home FROM riders',
  'SELECT trip_id, rider FROM trips INTERSECT SELECT trip_id, rider FROM payments',
  'SELECT rider FROM riders EXCEPT SELECT rider FROM trips WHERE shared IS TRUE',
  'WITH spent AS (SELECT rider, SUM(amount) AS total FROM payments GROUP BY rider) SELECT r.home, s.total FROM spent s JOIN riders r ON s.rider = r.rider',
  'WITH far (id, distance) AS (SELECT trip_id, km FROM trips WHERE km > 20), paid AS (SELECT trip_id FROM payments) SELECT id, distance FROM far WHERE id IN (SELECT trip_id FROM paid)',
  'CREATE VIEW priced (id, place, each_km) AS SELECT trip_id, city, fare / km FROM trips;\nSELECT place, MAX(each_km) AS dearest FROM priced GROUP BY place',
  "SELECT code, label FROM (VALUES (1, 'one'), (2, 'two')) AS v (code, label) WHERE code > 1",
];

const ORDERED = [
  'SELECT trip_id, SUM(fare) OVER (PARTITION BY rider ORDER BY ts ROWS BETWEEN 3 PRECEDING AND CURRENT ROW) AS recent FROM trips',
  "SELECT rider, COUNT(*) OVER w AS n, AVG(km) OVER w AS mean FROM trips WINDOW w AS (PARTITION BY city ORDER BY ts RANGE BETWEEN INTERVAL '1' HOUR PRECEDING AND CURRENT ROW)",
  'SELECT car, speed - LAG(speed, 1) OVER (PARTITION BY car ORDER BY ts) AS gained FROM pings',
  'SELECT MIN(fare) OVER (PARTITION BY city ORDER BY pt) AS low, MAX(fare) OVER (PARTITION BY city ORDER BY pt) AS high FROM trips',
  'SELECT city, trip_id, rn FROM (SELECT city, trip_id, ROW_NUMBER() OVER (PARTITION BY city ORDER BY fare DESC) AS rn FROM trips) WHERE rn <= 3',
  'SELECT trip_id, amount FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY trip_id ORDER BY ts ASC) AS rn FROM payments) WHERE rn = 1',
  `SELECT city, total FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY ${BOUNDS} ORDER BY total DESC) AS rn FROM (SELECT ${BOUNDS}, city, SUM(fare) AS total FROM ${tumble('trips')} GROUP BY ${BOUNDS}, city)) WHERE rn <= 2`,
  'SELECT trip_id, fare FROM trips ORDER BY ts, fare DESC',
  "SELECT * FROM trips MATCH_RECOGNIZE (PARTITION BY rider ORDER BY ts MEASURES A.fare AS low, LAST(B.fare) AS high ONE ROW PER MATCH AFTER MATCH SKIP PAST LAST ROW PATTERN (A B+ C) WITHIN INTERVAL '1' HOUR DEFINE B AS B.fare > A.fare, C AS C.fare < A.fare) AS m",
  'SELECT m.car, m.mean FROM pings MATCH_RECOGNIZE (PARTITION BY car ORDER BY ts MEASURES AVG(A.speed) AS mean, COUNT(A.ms) AS n AFTER MATCH SKIP TO NEXT ROW PATTERN (A{2,} B) DEFINE A AS A.speed > 90, B AS B.battery < 10) AS m',
];

const FUNCTIONS = [
  "SELECT UPPER(city), SUBSTRING(rider FROM 1 FOR 3), CHAR_LENGTH(currency), city || '-' || rider FROM trips",
  "SELECT CONCAT(city, rider), CONCAT_WS('/', city, currency), LPAD(rider, 8, '0'), REPLACE(city, 'a', 'b') FROM trips",
  "SELECT REGEXP_EXTRACT(payload, '([a-z]+)', 1), REGEXP_REPLACE(car, '[0-9]', ''), SPLIT_INDEX(car, '-', 0) FROM pings",
  "SELECT TRIM(BOTH ' ' FROM home), POSITION('a' IN rider), INITCAP(home), REVERSE(rider), LEFT(home, 2) FROM riders",
  "SELECT MD5(rider), SHA2(city, 256), TO_BASE64(currency), INSTR(city, 'o'), REPEAT(currency, seats) FROM trips",
  'SELECT ABS(km), ROUND(fare, 1), FLOOR(km), MOD(seats, 2), POWER(km, 2), SQRT(km) FROM trips WHERE trip_id % 2 = 0',
  'SELECT LN(speed), LOG(2, speed), EXP(battery), SIGN(battery), TRUNCATE(speed, 1), GREATEST(battery, 5) FROM pings',
  "SELECT DATE_FORMAT(ts, 'yyyy-MM-dd'), EXTRACT(HOUR FROM booked), TIMESTAMPDIFF(MINUTE, booked, ts), FLOOR(booked TO DAY) FROM trips",
  "SELECT TIMESTAMPADD(DAY, 7, due), YEAR(due), DAYOFWEEK(due), due + INTERVAL '1' MONTH FROM payments WHERE due < CURRENT_DATE",
  "SELECT TO_TIMESTAMP(payload), FROM_UNIXTIME(ms / 1000), UNIX_TIMESTAMP(payload), TO_DATE(payload), CONVERT_TZ(payload, 'UTC', 'Asia/Tokyo') FROM pings",
  "SELECT IF(shared, fare / 2, fare), IFNULL(city, 'none'), NULLIF(seats, 0), COALESCE(km, 0.0) FROM trips WHERE booked IS NOT NULL",
  "SELECT CASE WHEN km < 2 THEN 'short' WHEN km < 10 THEN 'middle' ELSE 'long' END AS span, CASE seats WHEN 1 THEN TRUE ELSE FALSE END AS alone FROM trips",
  'SELECT CAST(fare AS INT), CAST(booked AS DATE), TRY_CAST(city AS DOUBLE), CAST(shared AS STRING), CAST(seats AS DECIMAL(5, 1)) FROM trips',
  "SELECT tags[1], extras['doors'], spot.lat, CARDINALITY(tags), ARRAY_CONTAINS(tags, 'ev'), MAP_KEYS(extras) FROM pings",
  "SELECT ARRAY[seats, 1], MAP['city', city], ROW(rider, km), ARRAY_JOIN(ARRAY[city, rider], ' ') FROM trips",
  "SELECT JSON_VALUE(payload, '$.id'), JSON_EXISTS(payload, '$.a'), JSON_OBJECT('car' VALUE car), PARSE_URL(payload, 'HOST') FROM pings",
  "SELECT trip_id FROM trips WHERE booked >= TIMESTAMP '2026-01-01 00:00:00' AND (city LIKE 'L%' OR seats IN (1, 2)) AND NOT shared",
  "SELECT rider, HOUR(wakes), DECODE(photo, 'UTF-8') FROM riders WHERE joined BETWEEN DATE '2025-01-01' AND DATE '2025-12-31' AND wakes < TIME '07:00:00'",
];

const DEFINITIONS = [
  `CREATE TABLE log (id BIGINT, line STRING, at_text STRING, logged AS TO_TIMESTAMP(at_text), WATERMARK FOR logged AS logged - INTERVAL '2' SECOND) WITH (${files('json')});\nSELECT window_start, COUNT(line) AS n FROM ${tumble('log', 'logged')} GROUP BY ${BOUNDS}`,
  `CREATE TABLE items (sku STRING, shop INT, price DECIMAL(8, 2), n INT, cost AS price * n, PRIMARY KEY (sku, shop) NOT ENFORCED) WITH (${files('debezium-json')});\nSELECT shop, SUM(cost) AS worth FROM items GROUP BY shop`,
  `CREATE TEMPORARY TABLE visits (id INT PRIMARY KEY NOT ENFORCED, url VARCHAR(200) COMMENT 'in full', seen TIMESTAMP_LTZ(3), WATERMARK FOR seen AS seen) WITH ('connector' = 'datagen');\nSELECT id, COUNT(url) OVER (ORDER BY seen) AS n FROM visits`,
  `CREATE TABLE late_payments (doubled AS amount * 2, note STRING) WITH (${files('json')}) LIKE payments (EXCLUDING OPTIONS);\nSELECT rider, doubled, note FROM late_payments`,
  `CREATE TABLE lines (body STRING, size BIGINT METADATA FROM 'file.size' VIRTUAL, dt STRING) PARTITIONED BY (dt) WITH (${files('csv')});\nSELECT dt, MAX(size) AS largest FROM lines GROUP BY dt`,
];

const INSERTS = [
  `${appending('opened TIMESTAMP(3), place STRING, n BIGINT, total DECIMAL(38, 2)')}INSERT INTO report SELECT window_start, city, COUNT(*), SUM(fare) FROM ${tumble('trips')} GROUP BY ${BOUNDS}, city`,
  `${appending('id BIGINT, who STRING, far DOUBLE, pooled BOOLEAN')}INSERT INTO report SELECT trip_id, rider, km, shared FROM trips WHERE fare > 10`,
  `${appending('id BIGINT, note STRING, total DECIMAL(12, 2)')}INSERT INTO report (total, id) SELECT amount, payment_id FROM payments`,
  `${appending('id BIGINT, total DECIMAL(12, 2)')}INSERT INTO report SELECT t.trip_id, p.amount FROM trips t JOIN payments p ON t.trip_id = p.trip_id`,
  `${appending('id BIGINT, began TIMESTAMP(3), total DECIMAL(12, 2)')}INSERT INTO report SELECT t.trip_id, t.ts, p.amount FROM trips t LEFT JOIN payments p ON t.trip_id = p.trip_id AND p.ts BETWEEN t.ts AND t.ts + INTERVAL '10' MINUTE`,
  `${appending('id BIGINT, who STRING')}INSERT INTO report SELECT trip_id, rider FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY rider ORDER BY pt ASC) AS rn FROM trips) WHERE rn = 1`,
  `${appending('who STRING, total DECIMAL(12, 2)')}INSERT INTO report SELECT rider, fare FROM trips UNION ALL SELECT rider, amount FROM payments`,
  `${appending('id BIGINT, total DOUBLE')}INSERT INTO report SELECT t.trip_id, t.km * r.rate FROM trips t JOIN rates FOR SYSTEM_TIME AS OF t.ts AS r ON t.currency = r.currency`,
  `${appending('who STRING, labels ARRAY<STRING>, point ROW<x DOUBLE, y DOUBLE>, seen TIMESTAMP_LTZ(3)')}INSERT INTO report SELECT car, tags, spot, ts FROM pings`,
  `${appending('id INT, label STRING, since DATE')}INSERT INTO report VALUES (1, 'one', DATE '2026-01-01'), (2, 'two', DATE '2026-01-02')`,
  `CREATE TABLE report (id BIGINT, total DECIMAL(10, 2), dt STRING) PARTITIONED BY (dt) WITH (${files('csv')});\nINSERT INTO report PARTITION (dt = '2026-01-01') SELECT trip_id, fare FROM trips`,
  `${updating('place STRING, n BIGINT, PRIMARY KEY (place) NOT ENFORCED')}INSERT INTO report SELECT city, COUNT(*) FROM trips GROUP BY city`,
  `${updating('id BIGINT, place STRING')}INSERT INTO report SELECT t.trip_id, r.home FROM trips t LEFT JOIN riders r ON t.rider = r.rider`,
  `${updating('place STRING, id BIGINT, place_rank BIGINT')}INSERT INTO report SELECT city, trip_id, rn FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY city ORDER BY km DESC) AS rn FROM trips) WHERE rn <= 3`,
  `${sink('what STRING, held INT', "'connector' = 'blackhole'")}INSERT INTO report SELECT part, units FROM stock WHERE depot = 7`,
  `${sink('who STRING, total DECIMAL(38, 2)', files('debezium-json'))}CREATE VIEW spent AS SELECT rider, SUM(amount) AS total FROM payments GROUP BY rider;\nINSERT INTO report SELECT rider, total FROM spent`,
];

const IN_BATCH = [
  `${BATCH}SELECT city, fare FROM trips ORDER BY fare DESC, city`,
  `${BATCH}SELECT rider, RANK() OVER (PARTITION BY city ORDER BY fare) AS place, LEAD(km) OVER (ORDER BY trip_id) AS next_km FROM trips`,
  `${BATCH}SELECT window_start, SUM(km) AS far FROM ${tumble('trips', 'booked')} GROUP BY ${BOUNDS}`,
  `${BATCH}${appending('place STRING, n BIGINT')}INSERT OVERWRITE report SELECT city, COUNT(*) FROM trips GROUP BY city`,
];

/** Flink accepts each, after the DDL of the sources that it mentions. A semicolon and a line end part its statements. */
export const VALID_SCRIPTS: readonly string[] = [
  ...WINDOWS,
  ...AGGREGATES,
  ...JOINS,
  ...SUBQUERIES_AND_SETS,
  ...ORDERED,
  ...FUNCTIONS,
  ...DEFINITIONS,
  ...INSERTS,
  ...IN_BATCH,
];
