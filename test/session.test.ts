import { describe, expect, test } from '@jest/globals';
import { compile, type CompileOptions } from '../src/index.js';

const LTZ = 'CREATE TABLE t (ts TIMESTAMP_LTZ(3), WATERMARK FOR ts AS ts);';
const WALL = 'CREATE TABLE t (ts TIMESTAMP(3), WATERMARK FOR ts AS ts);';
const daily = (table = 't') => `SELECT COUNT(*) FROM ${table} GROUP BY TUMBLE(ts, INTERVAL '1' DAY)`;

/** In Shanghai a daily window is left over TIMESTAMP_LTZ, rewritten over TIMESTAMP, and warned about if its type is unknown. */
function outcome(sql: string, options: CompileOptions = {}): string {
  const { output, diagnostics } = compile(sql, { timeZone: 'Asia/Shanghai', ...options });
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return output === sql ? 'left' : diagnostics.length ? 'warned' : 'rewritten';
}

describe('the catalog follows the script', () => {
  test.each([
    [daily(), 'warned'],
    [LTZ + daily(), 'left'],
    [WALL + daily(), 'rewritten'],
    [LTZ + daily('default_catalog.default_database.t'), 'left'],
    [`${LTZ} USE other; ${daily()}`, 'warned'],
    [`USE CATALOG c; USE d; ${LTZ} USE CATALOG e; ${daily('c.d.t')}`, 'left'],
    [`${LTZ} DROP TABLE t; ${WALL} ${daily()}`, 'rewritten'],
    [LTZ + WALL.replace('TABLE', 'TABLE IF NOT EXISTS') + daily(), 'left'],
    [LTZ.replace('TABLE', 'TEMPORARY TABLE') + WALL + daily(), 'left'],
    [`${LTZ} ALTER TABLE t RENAME TO u; ${daily('u')}`, 'left'],
    [`${WALL} ALTER TABLE t MODIFY (ts TIMESTAMP_LTZ(3)); ${daily()}`, 'left'],
    [`${WALL} ALTER TABLE t MODIFY COLUMN ts TIMESTAMP_LTZ(3); ${daily()}`, 'warned'],
    [`${LTZ} CREATE TABLE u LIKE t; ${daily('u')}`, 'left'],
    [`${LTZ} CREATE VIEW v (ts) AS SELECT * FROM t; ${daily('v')}`, 'left'],
    [`${LTZ} CREATE TABLE u (ts TIMESTAMP(3), WATERMARK FOR ts AS ts); WITH t AS (TABLE u) ${daily()}`, 'rewritten'],
    [
      `CREATE TABLE t (ms BIGINT, ts AS COALESCE(TO_TIMESTAMP_LTZ(ms, 3), NOW()), WATERMARK FOR ts AS ts); ${daily()}`,
      'left',
    ],
    [
      `CREATE TABLE t (s STRING, ts AS TO_TIMESTAMP(s) + INTERVAL '8' HOUR, WATERMARK FOR ts AS ts); ${daily()}`,
      'rewritten',
    ],
    [`CREATE TABLE t (ts AS PROCTIME()); ${daily()}`, 'rewritten'],
    [daily().replace('ts', '$rowtime'), 'left'],
  ])('%s is %s', (sql, expected) => expect(outcome(sql)).toBe(expected));

  test("a schema's table stands for that name in any database", () => {
    expect(outcome(`USE shop; ${daily()}`, { schema: LTZ })).toBe('left');
    expect(outcome(daily('prod.shop.t'), { schema: ['CREATE TABLE u (a INT)', LTZ] })).toBe('left');
  });
});

describe('SET counts from its place on, and overrides the options', () => {
  test.each([
    ["SET 'table.local-time-zone' = 'UTC';", 'rewritten'],
    ['SET table.local-time-zone=Europe/London;', 'rewritten'],
    ["SET 'sql.local-time-zone' = 'GMT+00:00';", 'rewritten'],
    ["SET 'table.local-time-zone' = 'UTC'; RESET;", 'left'],
    ["SET 'table.local-time-zone' = '${zone}';", 'left'],
    ["SET 'execution.runtime-mode' = 'BATCH';", 'rewritten'],
    ["SET 'table.local-time-zone' = 'UTC'; SET table.exec.emit.early-fire.enabled = TRUE;", 'left'],
  ])('%s gives %s', (set, expected) => expect(outcome(LTZ + set + daily())).toBe(expected));

  test('a SET after the query does not count, and one in the schema does', () => {
    expect(outcome(`${LTZ}${daily()}; SET 'table.local-time-zone' = 'UTC'`)).toBe('left');
    expect(outcome(daily(), { schema: `${LTZ} SET 'table.local-time-zone' = 'UTC'` })).toBe('rewritten');
  });
});

describe('a group window is rewritten wherever a query can stand', () => {
  test.each([
    'INSERT INTO s #',
    'INSERT OVERWRITE s (n) (#)',
    'EXECUTE STATEMENT SET BEGIN INSERT INTO s #; INSERT INTO r #; END',
    'EXPLAIN #',
    'CREATE TABLE s AS #',
    "CREATE MATERIALIZED TABLE s FRESHNESS = INTERVAL '1' HOUR AS #",
    'ALTER VIEW v AS #',
    'WITH w AS (#) TABLE w',
    'SELECT (#) FROM u JOIN LATERAL (#) ON u.a IN (#)',
    'SELECT 1 FROM u GROUP BY a HAVING EXISTS (#) ORDER BY (#)',
    '(# LIMIT 1) UNION (#) ORDER BY (#)',
    'SELECT * FROM TABLE(f((#)))',
    'SELECT * FROM (#) MATCH_RECOGNIZE (ORDER BY n MEASURES A.n AS m PATTERN (A) DEFINE A AS A.n > (#))',
    'DELETE FROM u WHERE a IN (#)',
  ])('%s', (template) => {
    const { output } = compile(template.replaceAll('#', daily()), { schema: WALL });
    expect(output).toBe(template.replaceAll('#', compile(daily(), { schema: WALL }).output));
  });
});

test('names that only look unknown are no errors', () => {
  const schema = 'CREATE TABLE t (id INT, r ROW<city STRING>); CREATE TABLE u (id INT, name STRING);';
  const sql = `SELECT city, t.r.city, CURRENT_DATE, \${x}, \`$rowtime\` FROM t;
    SELECT id0, \`EXPR$2\` FROM (SELECT t.id, u.id, 1 + 1 FROM t, u);
    SELECT id AS n FROM t JOIN u USING (id) WHERE EXISTS (SELECT 1 FROM elsewhere WHERE anything = name) ORDER BY n;
    SELECT name AS who FROM u GROUP BY ROLLUP (name) ORDER BY GROUPING(who) LIMIT 10`;
  expect(compile(sql, { schema }).diagnostics).toEqual([]);
});
