import { expect, test } from '@jest/globals';
import { Parser } from 'node-sql-parser/build/flinksql.js';
import { astify } from '../../src/node-sql-parser/index.js';
import { Lexer } from '../../src/syntax/lexer.js';
import { readCases } from '../support/cases.js';
import { GRAMMAR_SAMPLES } from '../support/grammar-samples.js';

const parser = new Parser();
const FLINK = { database: 'flinksql' };

/** Without what is only bookkeeping, and without the keys that say that something is absent. */
function essentials(tree: unknown) {
  const isNoise = (key: string, value: unknown) =>
    ['tableList', 'columnList'].includes(key) || value === null || (key === 'suffix' && String(value) === '');
  return JSON.parse(JSON.stringify(tree, (key, value) => (isNoise(key, value) ? undefined : value)));
}

test.each([
  "SELECT DISTINCT a, t.b AS c, `d e`, t.*, 'it''s', 1, -2, TRUE, NULL, DATE '2024-03-01' FROM shop.t AS t, u",
  'SELECT COUNT(*), COUNT(DISTINCT a), SUM(a * (b + 1)), f(a, 1), s.f(), CURRENT_TIMESTAMP, a[1] FROM t',
  'SELECT CAST(a AS DECIMAL(10, 2)), TRY_CAST(a AS INT), CASE a WHEN 1 THEN 2 ELSE 3 END, EXTRACT(HOUR FROM ts) FROM t',
  'SELECT a FROM t WHERE NOT a AND (b IS NOT NULL OR c IS TRUE) AND d NOT BETWEEN 1 AND 2',
  "SELECT a FROM t WHERE e NOT LIKE 'x' ESCAPE '!'",
  'SELECT a FROM t WHERE f IN (1, 2) AND g IN (SELECT 1) AND EXISTS (SELECT 1)',
  'SELECT a FROM t WHERE NOT EXISTS (SELECT 2)',
  'SELECT a FROM t GROUP BY a, ROLLUP(b, c) HAVING MAX(x) > 1 ORDER BY a DESC, b, c ASC LIMIT 3 OFFSET 2',
  "SELECT TUMBLE_END(ts, INTERVAL '1' HOUR) FROM t GROUP BY TUMBLE(ts, INTERVAL '1' HOUR)",
  "SELECT * FROM TABLE(TUMBLE(TABLE d.t, DESCRIPTOR(ts), INTERVAL '1' MINUTE, INTERVAL '1' SECOND)) x",
  'WITH w(x) AS (SELECT 1) SELECT * FROM w LEFT OUTER JOIN (SELECT 2) q ON a = b JOIN r USING (k) CROSS JOIN z',
  'SELECT 1 UNION ALL SELECT 2 UNION SELECT 3 ORDER BY 1',
  'INSERT INTO d.t (a, b) SELECT 1, 2',
  'INSERT INTO t VALUES (1, 2), (3, 4)',
  "CREATE TEMPORARY TABLE IF NOT EXISTS t (a INT NOT NULL, b TIMESTAMP(3), c STRING) WITH ('a' = 'b')",
  "CREATE TABLE t (a INT COMMENT 'it''s', b INT PRIMARY KEY, PRIMARY KEY (a, b)) COMMENT 'x'",
  'CREATE TABLE t LIKE d.u',
  'DROP TABLE t',
  'USE d',
])('both parsers give the same tree for %s', (sql) => {
  const { ast, diagnostics } = astify(sql);
  expect(diagnostics).toEqual([]);
  expect(essentials(ast)).toEqual(essentials([parser.astify(sql, FLINK)]));
});

test.each([
  "SELECT * FROM TABLE(HOP(TABLE `c`.`d`.`t`, DESCRIPTOR(`ts`), INTERVAL '1' MINUTE, INTERVAL '2' MINUTE))",
  "SELECT * FROM TABLE(SESSION(DATA => TABLE `t` PARTITION BY (`a`, `b`), TIMECOL => DESCRIPTOR(`ts`), GAP => INTERVAL '1' DAY))",
  'SELECT COUNT(*) FILTER (WHERE `a`) FROM `t` GROUP BY GROUPING SETS((`a`, `b`), (`a`), ())',
  'SELECT SUM(`a`) OVER (PARTITION BY `b` ORDER BY `c` ASC ROWS BETWEEN 1 PRECEDING AND CURRENT ROW) FROM `t`',
  "SELECT `a``b`.`c`.`d`, 1.50, 1e3, 12345678901234567890, -(-`a`), 'a\\', MAP['k', 1], (`a` + 1) * 2, `a` - (`b` - `c`)",
  'SELECT * FROM `t`, LATERAL TABLE(f(`a`)) AS u(`x`) JOIN `r` FOR SYSTEM_TIME AS OF `t`.`p` AS `r` ON TRUE',
  "CREATE TABLE `t` (`ts` TIMESTAMP(3) METADATA FROM 'a''b' VIRTUAL, `p` AS (PROCTIME()) COMMENT 'c', WATERMARK FOR `ts` AS (`ts` - INTERVAL '5' SECOND))",
  "CREATE TABLE `t` (`a` INT, CONSTRAINT `k` PRIMARY KEY (`a`) NOT ENFORCED) COMMENT 'c' PARTITIONED BY (`a`, `b``c`) WITH ('a' = 'b')",
  "CREATE TABLE `t` WITH ('a' = 'b') AS SELECT 1",
  "SET 'a' = 'it''s'",
  '(SELECT 1 LIMIT 1) UNION ALL (SELECT 2) ORDER BY 1 DESC',
])('sqlify prints %s as it was', (sql) => {
  expect(parser.sqlify(astify(sql).ast, FLINK)).toBe(sql);
});

test.each([
  ['CREATE TABLE t (a INT) DISTRIBUTED BY (a)', 'DISTRIBUTED BY'],
  ['CREATE TABLE t (a INT, UNIQUE (a))', 'UNIQUE'],
  ['CREATE TABLE t (a INT) LIKE u', 'LIKE with columns or options'],
  ["INSERT INTO t PARTITION (d = '1') SELECT 1", 'PARTITION'],
  ["SELECT * FROM t /*+ OPTIONS('a' = 'b') */", 'a hint'],
  ['SELECT * FROM t MATCH_RECOGNIZE (PATTERN (A) DEFINE A AS TRUE)', 'MATCH_RECOGNIZE'],
  ['SELECT * FROM ${name}', 'a placeholder'],
  ['EXPLAIN SELECT 1', 'EXPLAIN'],
  ["RESET 'a'", 'RESET statements'],
])('%s is left out and named', (sql, construct) => {
  const { ast, diagnostics } = astify(`SELECT 0;\n${sql};\nSELECT 1`);
  expect(ast).toHaveLength(2);
  expect(diagnostics).toMatchObject([{ line: 2, message: `node-sql-parser's format cannot hold ${construct}` }]);
});

/** Words that say nothing, or that sqlify adds, drops or spells another way with no change of meaning. */
const NOISE = new Set('( ) ; AS ASC OUTER ALL DISTINCT ROW ROWS ASYMMETRIC'.split(' '));

function wordsOf(sql: string) {
  const words: string[] = [];
  const lexer = new Lexer(sql);
  for (let token = lexer.next(); token.kind !== 'end'; token = lexer.next()) {
    const word = token.key || sql.slice(token.start, token.end).replace(/^`|`$/g, '').toUpperCase();
    if (!NOISE.has(word)) words.push(word);
  }
  return words.join(' ');
}

test('every statement of the cases and the grammar samples is named, or is printed with all its words in order', () => {
  const cases = (['migrate', 'grouping', 'run'] as const).flatMap((group) => readCases(group));
  const held = [...cases.map(({ input }) => input), ...GRAMMAR_SAMPLES]
    .flatMap((script) => script.split(/;\s*\n/))
    .filter((sql) => !astify(sql).diagnostics.length);
  expect(held.length).toBeGreaterThan(100);
  const pairs = held.map((sql) => [wordsOf(sql), wordsOf(parser.sqlify(astify(sql).ast, FLINK))]);
  expect(pairs.filter(([written, printed]) => written !== printed)).toEqual([]);
});
