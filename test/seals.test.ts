import { describe, expect, test } from '@jest/globals';
import { compile, type CompileOptions } from '../src/index.js';
import { SCHEMA } from './support/cases.js';

const AT = "TIMESTAMP '2024-02-29 23:59:00'";

function windowed(kind: string, time = 'ts', extra = '', seconds = 30): string {
  const args = `(${time}, INTERVAL '${seconds}' SECOND)`;
  const items = `region AS k, ${kind}_START${args} AS s, ${kind}_END${args} AS e, COUNT(*) AS n`;
  return `SELECT ${items}${extra && `, ${kind}_${extra}${args} AS t`} FROM orders GROUP BY region, ${kind}${args}`;
}

const VIEWS = {
  fixed: windowed('TUMBLE'),
  longer: windowed('TUMBLE', 'ts', '', 60),
  timed: windowed('TUMBLE', 'ts', 'ROWTIME'),
  visits: windowed('SESSION'),
  timedVisits: windowed('SESSION', 'ts', 'ROWTIME'),
  clocked: windowed('TUMBLE', 'pt'),
};

/** The columns that are sealed, or `left`. `#name` stands for one of the queries above. */
function sealsOf(template: string, options: CompileOptions = { schema: SCHEMA }): string {
  const sql = template.replace(/#(\w+)/g, (_, name: keyof typeof VIEWS) => `(${VIEWS[name]})`);
  const { output, diagnostics } = compile(sql, { timeZone: 'UTC', ...options });
  expect(diagnostics.some(({ severity }) => severity !== 'note')).toBe(output === sql);
  const sealed = [...output.matchAll(/IF\(SUM\(\d\) [=>] 0, (?:window_)?(\w+),/g)].map(([, name]) => name);
  expect(output.includes('/* ')).toBe(sealed.length > 0);
  return output === sql ? 'left' : sealed.join(' ');
}

const ON_BOUNDS = (left: string, right: string) => `ON ${left}.s = ${right}.s AND ${left}.e = ${right}.e`;
const KEYED =
  'CREATE TABLE sink (k STRING, e TIMESTAMP(3), n BIGINT, PRIMARY KEY (k, e) NOT ENFORCED); INSERT INTO sink';
const topN = (from: string, keys = 's, e', rank = 'ROW_NUMBER', end = '3') =>
  `SELECT * FROM (SELECT *, ${rank}() OVER (PARTITION BY ${keys} ORDER BY n) AS place FROM ${from}) WHERE place <= ${end}`;

describe('bounds stay bare under', () => {
  test.each([
    'INSERT INTO sink SELECT k, CAST(s AS STRING), n FROM #visits',
    'CREATE TABLE sink AS SELECT * FROM #clocked',
    'CREATE VIEW v AS #fixed; SELECT * FROM v',
    "SELECT * FROM #fixed WHERE n > 1 AND k = 'east'",
    'SELECT * FROM #fixed UNION ALL SELECT * FROM #visits',
    'SELECT k, MAX(e) FROM #visits GROUP BY k',
    "SELECT MAX(s) FROM #timed GROUP BY TUMBLE(t, INTERVAL '1' HOUR)",
    `SELECT * FROM #timed WHERE t > ${AT}`,
    'SELECT * FROM #fixed a JOIN clicks c ON a.k = c.page',
    `SELECT * FROM #fixed a FULL JOIN #fixed b ${ON_BOUNDS('a', 'b')}`,
    'SELECT a.n FROM #fixed a JOIN #fixed b USING (s, e)',
    `SELECT a.n FROM #fixed a LEFT JOIN #fixed b ${ON_BOUNDS('a', 'b')} LEFT JOIN #fixed c ${ON_BOUNDS('a', 'c')}`,
    'SELECT s, e, SUM(n) FROM #fixed GROUP BY s, e',
    'SELECT s, e, k, SUM(n) FROM #fixed GROUP BY s, e, k',
    topN('#fixed'),
    `${KEYED} SELECT k, e, n FROM #fixed`,
    `${KEYED} SELECT a.k, a.e, b.n FROM #fixed a LEFT JOIN #fixed b ${ON_BOUNDS('a', 'b')} AND a.k = b.k`,
  ])('%s', (sql) => expect(sealsOf(sql)).toBe(''));
});

describe('what a step may replan is sealed', () => {
  test.each([
    ['CREATE VIEW v AS #fixed', 'start end'],
    ['CREATE VIEW v AS #timedVisits', 'region start end'],
    ['CREATE VIEW v AS #fixed; CREATE VIEW w AS SELECT e, n FROM v', 'end'],
    [`SELECT * FROM #fixed WHERE s > ${AT}`, 'start'],
    ['SELECT * FROM (SELECT HOUR(e) AS h FROM #fixed) WHERE h = 9', 'end'],
    ["SELECT * FROM #visits WHERE k <> 'east'", 'region'],
    ['SELECT * FROM #clocked WHERE k IS NULL', 'region'],
    [`SELECT * FROM #timedVisits WHERE t > ${AT}`, 'time'],
    ['SELECT * FROM clicks WHERE ts IN (SELECT s FROM #fixed)', 'start'],
    ['SELECT * FROM clicks c WHERE EXISTS (SELECT * FROM #fixed WHERE e = c.ts)', 'end'],
    ['SELECT s, e FROM #fixed UNION SELECT ts, ts FROM clicks', 'start end'],
    ['SELECT a.n FROM #fixed a JOIN #longer b USING (s, e)', 'start end start end'],
    [`SELECT a.n FROM #timed a JOIN #timed b ${ON_BOUNDS('a', 'b')}`, 'start end start end'],
    [`SELECT a.n FROM #fixed a JOIN #fixed b ${ON_BOUNDS('a', 'b')} WHERE b.e = ${AT}`, 'end end'],
    [`SELECT b.s FROM #fixed a LEFT JOIN #fixed b ${ON_BOUNDS('a', 'b')} GROUP BY b.s, b.e`, 'start end'],
    ['SELECT s, e, COLLECT(k) FROM #fixed GROUP BY s, e', 'start end'],
    ['SELECT s AS window_start, e, MIN(n) AS window_start FROM #fixed GROUP BY s, e', 'start end'],
    ['SELECT s, e, MIN(n) AS window_start FROM #fixed GROUP BY s, e', 'start end'],
    ['SELECT e, SUM(n) FROM #fixed GROUP BY e', 'end'],
    ['SELECT e, k, COUNT(*) FROM #fixed GROUP BY e, k', 'end'],
    [topN('#visits'), 'start end'],
    [topN('#clocked'), 'start end'],
    [topN('#fixed', 's, e', 'RANK'), 'start end'],
    [topN('#fixed', 's, e', 'ROW_NUMBER', 'n'), 'start end'],
  ])('%s: %s', (sql, sealed) => expect(sealsOf(sql)).toBe(sealed));

  test('with no DDL, the time may be processing time', () => {
    expect(sealsOf(topN('#fixed'), {})).toBe('start end');
    expect(sealsOf("SELECT * FROM #fixed WHERE k LIKE 'e%'", {})).toBe('region');
  });

  test('in batch mode nothing is', () => {
    expect(sealsOf(`SELECT * FROM #fixed WHERE s = ${AT}`, { schema: SCHEMA, mode: 'batch' })).toBe('');
  });

  test("the seal's aggregate is none of the query's own", () => {
    const sql = `CREATE VIEW v AS ${VIEWS.fixed.replace('COUNT(*)', 'SUM(0) + sum( 1 )')}`;
    expect(compile(sql, { schema: SCHEMA }).output).toContain('IF(SUM(2) > 0, window_start, window_start)');
  });
});

describe('a statement is left where a seal would not do', () => {
  test.each([
    'SELECT s, k, SUM(n) FROM #fixed GROUP BY s, k',
    'SELECT k FROM (SELECT s, k, COUNT(*) AS c FROM #fixed GROUP BY s, k)',
    `${KEYED} SELECT k, e, n FROM #fixed ORDER BY e DESC LIMIT 5`,
    `${KEYED} SELECT k, e, n FROM (${topN('#fixed', 'e')})`,
    `${KEYED} SELECT a.k, a.e, b.n FROM #fixed a LEFT JOIN #fixed b ON a.e = b.e AND a.k = b.k`,
    VIEWS.fixed.replace('SELECT', "SELECT /*+ STATE_TTL('orders'='1d') */"),
    `SELECT SUM(n) FROM (SELECT b.t, a.n FROM #timed a LEFT JOIN #timed b ${ON_BOUNDS('a', 'b')})
     GROUP BY TUMBLE(t, INTERVAL '1' HOUR)`,
    `SELECT COUNT(*) FROM (
       SELECT window_time AS t FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
       GROUP BY window_start, window_end, window_time HAVING window_start = ${AT}
     ) GROUP BY TUMBLE(t, INTERVAL '1' HOUR)`,
    'SELECT DISTINCT * FROM #visits',
    `SELECT s, e, k FROM #fixed WHERE s > ${AT} GROUP BY s, e, k`,
    'SELECT s, k FROM #fixed INTERSECT SELECT ts, page FROM clicks',
    `SELECT SUM(n) OVER (ORDER BY t) FROM #timedVisits WHERE t > ${AT}`,
    'SELECT s, e, LISTAGG(k) FROM #fixed GROUP BY s, e',
    "SET 'execution.runtime-mode' = 'batch'; SELECT e, LISTAGG(k) FROM #fixed GROUP BY e",
    "CREATE VIEW v AS SELECT ARRAY[qty] FROM orders GROUP BY ARRAY[qty], SESSION(ts, INTERVAL '9' SECOND)",
  ])('%s', (sql) => expect(sealsOf(sql)).toBe('left'));
});

describe('an aggregate with a computed argument that may go unread', () => {
  const summed = (time: string, having = '') =>
    `${windowed('TUMBLE', time).replace('COUNT(*)', 'SUM(qty * 2)')}${having}`;
  test.each([
    [`SELECT k FROM (${summed('pt')})`, true],
    [`CREATE VIEW v AS ${summed('pt')}; SELECT * FROM v`, true],
    [`WITH w AS (${summed('pt')}) SELECT n FROM w UNION ALL SELECT 1 FROM w`, true],
    [summed('pt', " HAVING 'all' = 'all' OR SUM(qty * price) > 9"), true],
    [`SELECT n + 1 FROM (${summed('pt')})`, false],
    [summed('pt', ' HAVING COUNT(*) > 1'), false],
    [`SELECT k FROM (${summed('ts')})`, false],
  ])('%s gets a HAVING: %s', (sql, expected) => {
    const { output } = compile(sql, { schema: SCHEMA });
    expect([output.includes('DESCRIPTOR'), output.includes('HAVING MAX(1) > 0')]).toEqual([true, expected]);
  });

  test("keeps the query's own HAVING whole", () => {
    const { output } = compile(`SELECT k FROM (${summed('pt', ' HAVING 1 = 2 OR COUNT(*) > 1')})`, { schema: SCHEMA });
    expect(output).toMatch(/HAVING MAX\(1\) > 0 \/\*.*\*\/ AND \(1 = 2 OR COUNT\(\*\) > 1\)\)$/);
  });
});

describe('--grouping union', () => {
  const ROLLUP = (from = 'orders') =>
    `SELECT window_start AS s, window_end AS e, region, COUNT(*) AS n
     FROM TABLE(TUMBLE(TABLE ${from}, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end, ROLLUP (region)`;
  const union = (sql: string) => compile(sql, { schema: SCHEMA, grouping: 'union' });

  test('seals a bound that is tested above, in each branch', () => {
    const { output, diagnostics } = union(`SELECT * FROM (${ROLLUP()}) WHERE region IS NULL OR e = ${AT}`);
    expect(diagnostics).toEqual([]);
    expect(output.match(/IF\(SUM\(0\) = 0, \w+/g)).toEqual(Array(2).fill('IF(SUM(0) = 0, window_end'));
  });

  test('leaves a test of the bounds alone as it is', () => {
    const { output } = union(`SELECT * FROM (${ROLLUP()} HAVING 1 = 2 OR window_end = ${AT}) WHERE s > ${AT}`);
    expect([output.includes('UNION ALL'), output.includes('IF(')]).toEqual([true, false]);
  });

  test.each([
    [`CREATE VIEW v AS ${ROLLUP()}`, 'a query that the script does not show'],
    [topN(`(${ROLLUP()}) WHERE region IS NULL OR e = ${AT}`), 'line 2 tests a window bound'],
    [
      `${ROLLUP()} HAVING (region = 'a' AND window_end = ${AT}) OR (region = 'b' AND window_end = ${AT})`,
      'line 2 tests',
    ],
    [`SELECT * FROM (SELECT IF(region IS NULL, s, e) AS x FROM (${ROLLUP()})) WHERE x = ${AT}`, 'line 2 tests'],
    [
      `WITH r AS (${ROLLUP()} HAVING region = 'a') SELECT * FROM clicks WHERE id IN (SELECT n FROM r WHERE region = page)`,
      'can empty a branch',
    ],
    [`SELECT s FROM (${ROLLUP('unseen').replace('COUNT(*)', 'SUM(qty * 2)')})`, 'may be of processing time'],
    [`SELECT * FROM (${ROLLUP()}) EXCEPT SELECT ts, ts, page, id FROM clicks`, 'all their keys for unique'],
    [`SELECT LISTAGG(region) FROM (${ROLLUP()})`, 'in another order'],
    [`CREATE VIEW a AS SELECT * FROM orders WHERE RAND() < 0.5; CREATE VIEW b AS TABLE a; ${ROLLUP('b')}`, 'RAND()'],
    [`WITH a (ts, region) AS (SELECT ts, UUID() FROM orders) ${ROLLUP('a')}`, 'UUID()'],
    [`WITH a AS (SELECT * FROM orders WHERE ts < LOCALTIMESTAMP) ${ROLLUP('a')}`, 'the clock'],
    [`CREATE TABLE a (ts TIMESTAMP(3), region AS UUID(), WATERMARK FOR ts AS ts); ${ROLLUP('a')}`, 'computed column'],
    [ROLLUP().replace('COUNT(*)', 'SUM(RAND())'), 'RAND()'],
  ])('keeps the sets in %s', (sql, reason) => {
    const { output, diagnostics } = union(sql);
    expect(output).not.toContain('UNION ALL');
    expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringContaining(reason)]);
  });
});
