/** Scripts over the tables of `SCHEMA`, with what Flink makes of them. The Flink tests hold each against a real one. */

const sink = (columns: string) => `CREATE TABLE s (${columns}) WITH ('connector' = 'blackhole');\n`;
const source = (columns: string) => `CREATE TABLE t (${columns}) WITH ('connector' = 'datagen');\n`;
const NESTED = source('id INT, device ROW<os STRING>, tags ARRAY<STRING>, parts ARRAY<ROW<n INT, label STRING>>');
const minutes = (table: string) => `TABLE(TUMBLE(TABLE ${table}, DESCRIPTOR(ts), INTERVAL '1' MINUTE))`;
const BOUNDS = 'GROUP BY window_start, window_end';
const pattern = (measure: string, definition: string) =>
  `clicks MATCH_RECOGNIZE (PARTITION BY page ORDER BY ts MEASURES ${measure} AS x PATTERN (a b) DEFINE b AS ${definition})`;
const numbered = (window: string) => `(SELECT *, ROW_NUMBER() OVER (${window}) AS n FROM orders)`;

/** ^ marks where the one finding must point. */
export const REFUSED: readonly (readonly [sql: string, rule: string, words: string])[] = [
  [`SELECT ^product, SUM(qty) FROM ${minutes('orders')} ${BOUNDS}`, 'aggregate', 'neither in GROUP BY'],
  ['SELECT ^qty, COUNT(*) FROM orders', 'aggregate', 'neither in GROUP BY'],
  ['SELECT ^qty, COUNT(*) FROM orders GROUP BY 1', 'aggregate', 'neither in GROUP BY'],
  ['SELECT 1 + ^qty FROM orders GROUP BY qty + 1', 'aggregate', 'neither in GROUP BY'],
  ['SELECT region FROM orders GROUP BY region HAVING ^qty > 1', 'aggregate', 'neither in GROUP BY'],
  ['SELECT ^* FROM (SELECT id, page FROM clicks) GROUP BY id', 'aggregate', 'page is neither'],
  ['SELECT GROUPING(^qty) FROM orders GROUP BY region', 'aggregate', 'must be a key'],
  ['SELECT qty FROM orders WHERE ^COUNT(*) > 1', 'aggregate', 'COUNT cannot stand in WHERE'],
  ['SELECT MAX(^SUM(qty)) FROM orders', 'aggregate', 'inside another'],
  [`${NESTED}SELECT ^device.os FROM t GROUP BY device`, 'aggregate', 'a field of a key'],
  [
    `SELECT ^LAST_VALUE(qty) FROM TABLE(HOP(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE, INTERVAL '2' MINUTE)) ${BOUNDS}`,
    'aggregate',
    'must merge',
  ],
  ['SELECT ^page FROM clicks c JOIN `views` v ON c.id = v.id', 'ambiguous-column', 'page is ambiguous'],
  ['SELECT c.id FROM clicks c JOIN `views` v ON c.id = ^id', 'ambiguous-column', 'id is ambiguous'],
  ['SELECT id, page FROM clicks UNION ALL ^SELECT id FROM `views`', 'column-count', 'must have 2 columns'],
  ['SELECT * FROM (SELECT id, page FROM clicks) AS c (^a)', 'column-count', '1 name for 2 columns'],
  ['SELECT qty FROM orders WHERE qty IN ^(SELECT id, page FROM clicks)', 'column-count', 'must give 1 column'],
  ['SELECT * FROM (VALUES (1, 2), ^(3))', 'column-count', 'each row of VALUES'],
  [`${NESTED}SELECT id FROM t, UNNEST(parts) AS p (^part)`, 'column-count', '1 name for 2 columns'],
  ['SELECT ^SUM(paid) FROM orders', 'function-arguments', 'SUM does not take (BOOLEAN)'],
  ['SELECT ^LPAD(product, 3) FROM orders', 'function-arguments', 'LPAD does not take (STRING, INT)'],
  ['SELECT ^SUM(product) OVER (ORDER BY ts) FROM orders', 'function-arguments', 'SUM does not take'],
  ['SELECT ^ROW_NUMBER() OVER (PARTITION BY qty) FROM orders', 'function-arguments', 'needs an ORDER BY'],
  ['SELECT ^UPPER(DISTINCT product) FROM orders', 'function-arguments', 'is not an aggregate'],
  [`${NESTED}SELECT ^ABS(tag) FROM t, UNNEST(tags) AS u (tag)`, 'function-arguments', 'ABS does not take (STRING)'],
  [`SELECT * FROM ${pattern('^UPPER(LAST(b.id))', 'b.id > a.id')}`, 'function-arguments', 'UPPER does not take (INT)'],
  [`${source('n INT, m AS ^LOWER(n)')}SELECT * FROM t`, 'function-arguments', 'LOWER does not take (INT)'],
  [`${sink('a INT')}INSERT INTO ^s SELECT id, page FROM clicks`, 'insert-columns', 'gives 2 columns for 1'],
  [`${sink('n INT')}INSERT INTO s SELECT ^COUNT(*) FROM clicks`, 'insert-columns', 'a BIGINT cannot be written to n'],
  [`${sink('n STRING')}INSERT INTO s SELECT ^id FROM clicks`, 'insert-columns', 'cannot be written to n'],
  [`${sink('a INT, b AS a + 1')}INSERT INTO s (^b) VALUES (1)`, 'insert-columns', 'no column b'],
  [`${sink('a INT, b INT NOT NULL')}INSERT INTO ^s (a) VALUES (1)`, 'insert-columns', 'no value for b'],
  ['SELECT qty FROM orders WHERE ^qty', 'type', 'must be BOOLEAN'],
  ["SELECT qty FROM orders WHERE ^qty = '7'", 'type', '= does not take (INT, CHAR(1))'],
  ['SELECT qty FROM orders WHERE ^ts > CURRENT_DATE', 'type', '> does not take (TIMESTAMP(3), DATE)'],
  ['SELECT qty FROM orders WHERE ^qty IN (SELECT page FROM clicks)', 'type', 'IN does not take (INT, STRING)'],
  ['SELECT ^(SELECT MAX(page) FROM clicks) + 1 FROM orders', 'type', '+ does not take (STRING, INT)'],
  ['SELECT ^CAST(ms AS TIMESTAMP(3)) FROM meters', 'type', 'does not cast BIGINT'],
  ['SELECT qty, ^NULL AS note FROM orders', 'type', 'this NULL has no type'],
  ['^SELECT id FROM clicks UNION ALL SELECT page FROM clicks', 'type', 'the types INT and STRING'],
  ["SELECT * FROM (^VALUES (1), ('a'))", 'type', 'the types INT and CHAR(1)'],
  ['SELECT 1 FROM orders JOIN (SELECT ts AS qty FROM clicks) c USING (^qty)', 'type', 'does not take'],
  ['SELECT 1 FROM orders, ^UNNEST(product)', 'type', 'UNNEST takes'],
  [`SELECT * FROM ${pattern('b.id', '^b.id')}`, 'type', 'must be BOOLEAN'],
  [`SELECT ^x || '!' FROM ${pattern('SUM(b.id)', 'b.id > 1')}`, 'type', '|| does not take (INT'],
  [`${NESTED}SELECT ^device.version FROM t`, 'type', 'no field called version'],
  [`${source('ts TIMESTAMP, WATERMARK FOR ^ts AS ts')}SELECT * FROM t`, 'type', 'precision 3 at most'],
  [`${NESTED}SELECT ^lable FROM t, UNNEST(parts)`, 'unknown-column', 'unknown column lable'],
  [`${source('n INT, m AS ^k + 1')}SELECT * FROM t`, 'unknown-column', 'unknown column k'],
  [`SELECT * FROM ${pattern('^b.idd', 'b.id > 1')}`, 'unknown-column', 'unknown column b.idd'],
];

export const ACCEPTED: readonly string[] = [
  `SELECT UPPER(product) || '!', SUM(qty) * 2 FROM ${minutes('orders')} ${BOUNDS}, product`,
  'SELECT o.qty + 1, CEILING(price) FROM orders o GROUP BY (qty + 1), CEIL(price)',
  'SELECT paid AND qty > 1 AND TRUE FROM orders GROUP BY paid AND qty > 1',
  'SELECT region, SUM(qty) AS qty FROM orders GROUP BY region ORDER BY qty LIMIT 1',
  'SELECT id, c.page FROM clicks c JOIN `views` v USING (id)',
  'SELECT c.id FROM clicks c JOIN `views` v ON c.page = v.page ORDER BY id LIMIT 1',
  'SELECT c.id FROM clicks c JOIN ((SELECT id FROM `views`) v JOIN (SELECT kwh FROM meters) m ON id = kwh) ON c.id = v.id',
  "SELECT qty FROM orders WHERE ts > '2024-03-01 00:00:00' AND qty > '1' AND qty IN ('1', '2')",
  'SELECT qty FROM orders WHERE EXISTS (SELECT * FROM clicks WHERE id = qty)',
  'SELECT qty FROM orders WHERE (qty, product) IN (SELECT id, page FROM clicks)',
  'SELECT (ts - ts) DAY, ts + INTERVAL qty SECOND, CAST(qty AS DECIMAL(39, 0)), SUBSTR(product, order_id) FROM orders',
  "SELECT JSON_VALUE(product, '$.a' RETURNING INTEGER) + 1, SHA512(product) || '!' FROM orders",
  `${NESTED}SELECT os, tag, p.n + 1 FROM t, UNNEST(tags) AS tag, UNNEST(parts) AS p`,
  `${NESTED}SELECT os FROM t GROUP BY device.os`,
  `SELECT x + 1 FROM ${pattern('COUNT(b.id)', 'id > LAST(a.id)')}`,
  `${sink('opened TIMESTAMP(6), n DECIMAL(20, 0)')}INSERT INTO s SELECT window_start, COUNT(*) FROM ${minutes('orders')} ${BOUNDS}`,
  `${sink('a DATE, note STRING, n BIGINT')}INSERT INTO s (n, a) SELECT qty, ts FROM orders`,
  `${sink('id INT, a STRING, b STRING')}INSERT INTO s SELECT * FROM (SELECT page, id FROM clicks) c JOIN (SELECT id, page FROM clicks) d USING (id)`,
  `${source('n INT, m AS n + 1')}CREATE TABLE u WITH ('connector' = 'datagen') LIKE t (EXCLUDING ALL);\n${sink('n INT')}INSERT INTO s SELECT * FROM u`,
];

/** With the step that the updates come from. Without one, the query only appends. */
export const CHANGES: readonly (readonly [sql: string, cause?: string, before?: '2.0'])[] = [
  ['SELECT qty FROM orders WHERE paid'],
  [`SELECT COUNT(*) FROM ${minutes('orders')} ${BOUNDS}, ROLLUP (region)`],
  ["SELECT COUNT(*) FROM orders GROUP BY TUMBLE(ts, INTERVAL '1' MINUTE)"],
  [`SELECT DISTINCT window_start, window_end, region FROM ${minutes('orders')}`],
  ['SELECT c.id FROM clicks c JOIN `views` v ON c.id = v.id'],
  ["SELECT c.id FROM clicks c LEFT JOIN `views` v ON c.id = v.id AND c.ts BETWEEN v.ts AND v.ts + INTERVAL '1' MINUTE"],
  [
    `SELECT c.id FROM (SELECT * FROM ${minutes('clicks')}) c LEFT JOIN (SELECT * FROM ${minutes('`views`')}) v ON c.window_start = v.window_start AND c.window_end = v.window_end`,
  ],
  ['SELECT qty FROM orders WHERE qty IN (SELECT id FROM clicks)'],
  [`SELECT qty FROM ${numbered('PARTITION BY product ORDER BY pt')} WHERE n = 1`],
  ['SELECT SUM(qty) OVER (ORDER BY ts) FROM orders'],
  ['SELECT id FROM clicks UNION ALL SELECT qty FROM orders'],
  ['SELECT qty FROM orders LIMIT 3'],
  [`SELECT x FROM ${pattern('b.id', 'b.id > a.id')}`],
  ['SELECT COUNT(*) FROM orders', 'an aggregate with no window'],
  ['SELECT n + 1 FROM (SELECT COUNT(*) AS n FROM orders GROUP BY region)', 'a GROUP BY with no window'],
  [`SELECT COUNT(*) FROM ${minutes('orders')} GROUP BY window_end`, 'a GROUP BY with no window'],
  ['SELECT DISTINCT region FROM orders', 'a DISTINCT with no window'],
  ['SELECT c.id, v.id FROM clicks c LEFT JOIN `views` v ON c.id = v.id', 'a LEFT JOIN with no bound on time'],
  ['SELECT qty FROM orders WHERE qty NOT IN (SELECT id FROM clicks)', 'the join that a subquery becomes'],
  [`SELECT qty FROM ${numbered('PARTITION BY product ORDER BY qty')} WHERE n <= 3`, 'a Top-N'],
  [`SELECT qty FROM ${numbered('PARTITION BY product ORDER BY pt DESC')} WHERE n = 1`, 'a deduplication'],
  [`SELECT qty FROM ${numbered('PARTITION BY product ORDER BY ts')} WHERE n = 1`, 'a deduplication', '2.0'],
  ['SELECT id FROM clicks UNION SELECT qty FROM orders', 'UNION'],
  ['SELECT id FROM clicks EXCEPT SELECT qty FROM orders', 'EXCEPT'],
  ['SELECT qty FROM orders ORDER BY price LIMIT 3', 'an ORDER BY with a LIMIT'],
  [
    "CREATE TABLE t (n INT) WITH ('connector' = 'filesystem', 'path' = 'unused', 'format' = 'debezium-json');\nSELECT n FROM t",
    'a table that is a changelog',
  ],
];
