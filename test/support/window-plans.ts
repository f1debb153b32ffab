/** What Flink's planner makes of a query: window aggregates only, a plain aggregate, or a refusal. */
export type Plan = 'window' | 'plain' | 'refused';

/** The rules that say that an aggregate is a plain one. */
export const PLAIN_AGGREGATE_RULES = ['group-by-both-bounds', 'window-filter', 'plain-aggregate', 'session-partition'];

const MINUTE = "INTERVAL '1' MINUTE";
const NINE = "TIMESTAMP '2026-03-02 09:00:00'";
const BOUNDS = 'window_start, window_end';
const BATCH = "SET 'execution.runtime-mode' = 'batch';\n";
/** Only DDL tells that an equality is one of time attributes. */
const TICKS = "CREATE TABLE ticks (id INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts) WITH ('connector' = 'datagen');\n";

const tvf = (kind: string, data: string, time: string, lengths = MINUTE) =>
  `TABLE(${kind}(${data.startsWith('(') ? data : `TABLE ${data}`}, DESCRIPTOR(${time}), ${lengths}))`;
const tumble = (data = 'orders', time = 'ts') => tvf('TUMBLE', data, time);
const count = (from: string, keys = BOUNDS) => `SELECT COUNT(*) FROM ${from} GROUP BY ${keys}`;

const EVENT = tumble();
const PROCESSING = tumble('orders', 'pt');
const SESSION = tvf('SESSION', 'orders PARTITION BY region', 'ts');
const BY_REGION = `${BOUNDS}, region`;
const COUNTS = `(SELECT ${BOUNDS}, region, COUNT(*) AS n FROM ${EVENT} GROUP BY ${BY_REGION})`;
const ranked = (from: string, call: string, keys = BOUNDS) =>
  `(SELECT *, ${call} OVER (PARTITION BY ${keys} ORDER BY region) AS rn FROM ${from})`;
const windowJoin = (time: string) =>
  `${tumble('orders', time)} a JOIN ${tumble('orders', time)} b ON a.window_start = b.window_start AND a.window_end = b.window_end`;
const inner = (items: string) => `(SELECT ${items}, COUNT(*) AS n FROM ${EVENT} GROUP BY ${BOUNDS}, window_time)`;
const union = (second: string) => `(SELECT ${BOUNDS} FROM ${EVENT} UNION ALL SELECT ${BOUNDS} FROM ${second})`;

/** Queries over the cases' schema, each with its plan and the rules that must fire. Node checks the rules, and Flink the plans. */
export const WINDOW_PLANS: [sql: string, plan: Plan, ...rules: string[]][] = [
  [count(EVENT), 'window'],
  [count(EVENT, 'window_start, window_time'), 'plain', 'group-by-both-bounds'],
  [count(EVENT, 'window_time'), 'plain', 'group-by-both-bounds'],
  [count(EVENT, 'region'), 'plain', 'group-by-both-bounds'],
  [count(EVENT, 'HOUR(window_start), window_end'), 'plain', 'group-by-both-bounds'],
  [
    count(`(SELECT HOUR(window_start) AS h, HOUR(window_end) AS e FROM ${EVENT})`, 'h, e'),
    'plain',
    'group-by-both-bounds',
  ],
  [count(`(SELECT window_start AS s, window_end AS e FROM ${EVENT})`, 's, e'), 'window'],
  [count(EVENT, 'CAST(window_start AS TIMESTAMP(3)), window_end'), 'window'],
  [count(EVENT, `${BOUNDS}, HOUR(window_start)`), 'window'],
  [count(EVENT, `GROUPING SETS ((${BY_REGION}), (${BOUNDS}))`), 'window'],
  [count(EVENT, `GROUPING SETS ((${BY_REGION}), (window_start))`), 'plain', 'group-by-both-bounds'],
  [`SELECT DISTINCT window_start, region FROM ${EVENT}`, 'plain', 'group-by-both-bounds'],
  [`SELECT DISTINCT ${BY_REGION} FROM ${EVENT}`, 'window'],

  [count(`${EVENT} WHERE window_start = ${NINE}`), 'plain', 'window-filter'],
  [count(`${EVENT} WHERE window_end IN (${NINE})`), 'plain', 'window-filter'],
  [count(`${EVENT} WHERE window_start BETWEEN ${NINE} AND ${NINE}`), 'plain', 'window-filter'],
  [count(`(SELECT * FROM ${EVENT} WHERE window_start = ${NINE})`), 'plain', 'window-filter'],
  [`SELECT * FROM ${COUNTS} WHERE n > 1 AND window_end = ${NINE}`, 'plain', 'window-filter'],
  [`CREATE VIEW v AS ${COUNTS};\nSELECT * FROM v WHERE window_end = ${NINE}`, 'plain', 'window-filter'],
  [`SELECT * FROM ${COUNTS} WHERE n > 1 OR window_end = ${NINE}`, 'window'],
  [`SELECT * FROM ${ranked(COUNTS, 'ROW_NUMBER()')} WHERE rn < 3 AND window_end = ${NINE}`, 'window'],
  [`SELECT * FROM (SELECT CAST(window_end AS DATE) AS d FROM ${COUNTS}) WHERE d = DATE '2026-03-02'`, 'window'],
  [count(`${EVENT} WHERE window_start > ${NINE}`), 'window'],
  [count(`${EVENT} WHERE window_start = ts`), 'window'],
  [count(`${EVENT} WHERE window_start = FLOOR(LOCALTIMESTAMP TO HOUR)`), 'window'],
  [count(`${EVENT} WHERE window_time = ${NINE}`, `${BOUNDS}, window_time`), 'window'],
  [count(`${EVENT} WHERE region = 'eu'`, BY_REGION), 'window'],
  [count(`${PROCESSING} WHERE window_start > ${NINE}`), 'plain', 'window-filter'],
  [count(`(SELECT * FROM ${PROCESSING} WHERE window_start > ${NINE})`), 'plain', 'window-filter'],
  [`${count(PROCESSING)} HAVING HOUR(window_end) > 8`, 'plain', 'window-filter'],
  [`${count(PROCESSING)} HAVING HOUR(window_end) > 8 OR COUNT(*) < 0`, 'window'],
  [`${count(PROCESSING)} HAVING HOUR(IF(SUM(0) = 0, window_end, window_end)) > 8 AND COUNT(*) = 3`, 'window'],
  [`${count(PROCESSING)} HAVING window_end IS NOT NULL`, 'window'],
  [count(`${PROCESSING} WHERE qty > 1`), 'window'],
  [count(`${PROCESSING} WHERE qty > 1 AND region LIKE 'e%'`), 'refused', 'window-filter'],
  [count(`${PROCESSING} WHERE region IS NULL`), 'refused', 'window-filter'],

  [count(PROCESSING, `${BOUNDS}, HOUR(window_start)`), 'plain', 'plain-aggregate'],
  [`SELECT MAX(window_start) FROM ${PROCESSING} GROUP BY ${BOUNDS}`, 'plain', 'plain-aggregate'],
  [`SELECT HOUR(window_start), COUNT(*) FROM ${PROCESSING} GROUP BY ${BOUNDS}, ROLLUP (region)`, 'window'],
  [count(`${EVENT} o JOIN clicks c ON o.order_id = c.id`), 'plain', 'plain-aggregate'],
  [count(`${EVENT} WHERE order_id IN (SELECT id FROM clicks)`), 'plain', 'plain-aggregate'],
  [count(`${EVENT} CROSS JOIN UNNEST(ARRAY[1, qty]) AS u (x)`), 'window'],
  [count(windowJoin('ts'), 'a.window_start, a.window_end'), 'window'],
  [count(windowJoin('ts'), 'a.window_start, b.window_end'), 'window'],
  [count(`${ranked(EVENT, 'ROW_NUMBER()')} WHERE rn < 3`), 'window'],
  [
    count(`(SELECT *, SUM(qty) OVER (ORDER BY window_time) AS s FROM ${EVENT}) WHERE s > 1`),
    'plain',
    'plain-aggregate',
  ],
  [count(union(tumble('clicks'))), 'window'],
  [count(union(tvf('TUMBLE', 'clicks', 'ts', "INTERVAL '2' MINUTE"))), 'plain', 'plain-aggregate'],

  [count(SESSION, BY_REGION), 'window'],
  [count(SESSION, `${BY_REGION}, window_time, 'all'`), 'window'],
  [count(SESSION), 'plain', 'session-partition'],
  [count(SESSION, `${BY_REGION}, product`), 'plain', 'session-partition'],
  [count(SESSION, `${BOUNDS}, ROLLUP (region)`), 'plain', 'session-partition'],
  [count(tvf('SESSION', 'orders PARTITION BY (region, product)', 'ts'), `product, ${BY_REGION}`), 'window'],
  [count(`${SESSION} WHERE region = 'eu'`, BY_REGION), 'plain', 'window-filter'],
  [count(`${SESSION} WHERE region <> 'eu'`, BY_REGION), 'window'],
  [count(`${SESSION} WHERE window_start > ${NINE}`, BY_REGION), 'window'],
  [count(`${SESSION} WHERE qty > 1`, BY_REGION), 'window', 'session-filter'],
  [count(tvf('SESSION', "(SELECT * FROM orders WHERE region = 'eu') PARTITION BY region", 'ts'), BY_REGION), 'window'],

  [count(tumble(inner('window_time AS t'), 't')), 'window'],
  [count(tumble(inner('window_start AS t'), 't')), 'refused', 'time-attribute'],
  [count(tumble(inner('window_end, window_time AS t'), 't')), 'refused', 'window-column-collision'],
  [`SELECT * FROM ${tumble(inner('window_end, window_time AS t'), 't')}`, 'refused', 'window-column-collision'],
  [count(tumble('(SELECT o.ts FROM orders o JOIN clicks c ON o.order_id = c.id)')), 'refused', 'time-attribute'],
  [count(tumble('(SELECT v.ts FROM `views` v JOIN clicks c USING (id))')), 'refused', 'time-attribute'],
  [TICKS + count(tumble('(SELECT a.ts FROM ticks a JOIN ticks b USING (id, ts))')), 'window'],
  [TICKS + count(tumble('(SELECT a.ts FROM ticks a NATURAL JOIN ticks b)')), 'window'],
  [
    count(tumble(`(SELECT v.ts FROM \`views\` v, clicks c WHERE NOT (v.ts < c.ts) AND v.ts < c.ts + ${MINUTE})`)),
    'window',
  ],
  [
    count(
      tumble(
        `(SELECT o.ts FROM orders o JOIN clicks c ON o.order_id = c.id AND o.ts BETWEEN c.ts AND c.ts + ${MINUTE})`,
      ),
    ),
    'window',
  ],
  [count(tumble('(SELECT CAST(ts AS TIMESTAMP(3)) AS ts FROM orders)')), 'refused', 'time-attribute'],
  [count(tumble('orders', 'qty')), 'refused', 'time-attribute'],

  [count(tvf('HOP', 'orders', 'ts', `INTERVAL '25' SECOND, ${MINUTE}`)), 'refused', 'window-slide'],
  [`SELECT * FROM ${tvf('HOP', 'orders', 'ts', `INTERVAL '25' SECOND, ${MINUTE}`)}`, 'window'],
  [`SELECT * FROM ${tvf('HOP', 'orders', 'ts', `INTERVAL '2' MINUTE, ${MINUTE}`)}`, 'window', 'window-slide'],
  [BATCH + count(tvf('HOP', 'orders', 'ts', `INTERVAL '25' SECOND, ${MINUTE}`)), 'window'],
  [BATCH + count(tvf('CUMULATE', 'orders', 'ts', `INTERVAL '25' SECOND, ${MINUTE}`)), 'refused', 'window-slide'],
  [count(tvf('TUMBLE', 'orders', 'ts', `${MINUTE}, ${MINUTE}`)), 'refused', 'window-interval'],
  [
    `SELECT * FROM ${tvf('TUMBLE', 'orders', 'ts', "INTERVAL '1' HOUR, INTERVAL '120' SECOND")}`,
    'refused',
    'window-interval',
  ],
  [count(tvf('TUMBLE', 'orders', 'ts', "INTERVAL '1.5' HOUR")), 'refused', 'window-interval'],
  [count(tumble('orders PARTITION BY region')), 'refused', 'window-arguments'],
  [count('orders', `CUMULATE(ts, ${MINUTE}, INTERVAL '2' MINUTE)`), 'refused', 'group-window-arguments'],

  [BATCH + count(PROCESSING), 'refused', 'flink-feature'],
  [BATCH + count(SESSION, BY_REGION), 'refused', 'flink-feature'],
  [
    `SET 'table.exec.emit.early-fire.enabled' = 'true';\nSET 'table.exec.emit.early-fire.delay' = '1 s';\n${count(EVENT)}`,
    'refused',
    'flink-feature',
  ],
  [`SELECT * FROM ${ranked(PROCESSING, 'ROW_NUMBER()')} WHERE rn < 3`, 'refused', 'flink-feature'],
  [`SELECT * FROM ${ranked(COUNTS, 'RANK()')} WHERE rn < 3`, 'refused', 'flink-feature'],
  [`SELECT a.qty FROM ${windowJoin('pt').replace('(pt)', '(ts)')}`, 'window'],
  [`SELECT a.qty FROM ${windowJoin('pt')}`, 'refused', 'flink-feature'],
];

/** What only some versions take. */
export const VERSIONED: string[] = [
  `SELECT * FROM TUMBLE(TABLE orders, DESCRIPTOR(ts), ${MINUTE})`,
  count(tvf('TUMBLE', 'orders', 'ts', "INTERVAL '1' WEEK")),
  'SELECT qty FROM orders QUALIFY ROW_NUMBER() OVER (PARTITION BY region ORDER BY ts) = 1',
  count(SESSION, BY_REGION),
  count(tumble(inner('window_time'), 'window_time')),
  `SELECT * FROM ${tvf('TUMBLE', 'orders', 'ts', `${MINUTE}, ${MINUTE}`)}`,
];
