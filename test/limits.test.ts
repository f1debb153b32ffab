import { describe, expect, test } from '@jest/globals';
import { compile } from '../src/index.js';
import { parseScript } from '../src/syntax/parse.js';

const WINDOW = "TUMBLE(ts, INTERVAL '1' MINUTE)";
const nest = (open: string, core: string, close: string, depth: number) =>
  open.repeat(depth) + core + close.repeat(depth);
const list = (count: number, item: (index: number) => string, separator = ', ') =>
  Array.from({ length: count }, (_, index) => item(index)).join(separator);

const DEEP: Record<string, (size: number) => string> = {
  parentheses: (size) => `SELECT ${nest('(', '1', ')', size)}`,
  calls: (size) => `SELECT ${nest('f(', '1', ')', size)}`,
  signs: (size) => `SELECT ${nest('NOT ', 'a', '', size)}`,
  cases: (size) => `SELECT ${nest('CASE WHEN a THEN 1 ELSE ', '1', ' END', size)}`,
  subqueries: (size) => nest('SELECT * FROM (', 'SELECT 1', ')', size),
  joins: (size) => `SELECT * FROM ${nest('(', 'a JOIN b ON TRUE', ')', size)}`,
  types: (size) => `SELECT CAST(a AS ${nest('ARRAY<', 'INT', '>', size)}) FROM t`,
  sets: (size) => `SELECT 1 FROM t GROUP BY ${nest('GROUPING SETS (', 'a', ')', size)}`,
};

const CHAINS: Record<string, (size: number) => string> = {
  sums: (size) =>
    `SELECT SUM(${list(size, () => 'a', ' + ')}) FROM t WHERE ${list(size, () => 'a', ' || ')} = 'x' GROUP BY ${WINDOW}, ROLLUP (${list(size, () => 'a', ' + ')})`,
  indexes: (size) => `SELECT a${'[1]'.repeat(size)} FROM t`,
  joins: (size) => `SELECT 1 FROM ${list(size, (index) => `t${index}`)}`,
  alternations: (size) => list(size / 2, () => 'SELECT 1 UNION SELECT 2', ' EXCEPT '),
};

const rulesOf = (sql: string) => compile(sql, { grouping: 'union' }).diagnostics.map(({ rule }) => rule);

describe('nesting', () => {
  test.each(Object.entries(DEEP))('%s compile 250 deep, and are refused past the limit', (_, write) => {
    expect(rulesOf(write(250))).not.toContain('limit');
    expect(rulesOf(write(100_000))).toEqual(['limit']);
  });

  test.each(Object.entries(CHAINS))('a chain of %s compiles at 990, and is refused past the limit', (_, write) => {
    expect(rulesOf(write(990))).toEqual([]);
    expect(rulesOf(write(100_000))).toEqual(['limit']);
  });

  test('chains inside chains count together', () => {
    expect(rulesOf(`SELECT ${nest('(', '1', `${' + 1'.repeat(500)})`, 50)}`)).toEqual(['limit']);
  });
});

describe('lists have no limit of their own', () => {
  test.each([
    ['OR', `SELECT 1 FROM t WHERE ${list(150_000, (index) => `a = ${index}`, ' OR ')} GROUP BY ${WINDOW}`],
    ['IN', `SELECT 1 FROM t WHERE a IN (${list(150_000, String)}) GROUP BY ${WINDOW}`],
    ['columns', `SELECT ${list(150_000, (index) => `SUM(c${index})`)} FROM t GROUP BY ${WINDOW}`],
    ['UNION ALL', list(5000, () => `SELECT 1 FROM t GROUP BY ${WINDOW}`, ' UNION ALL ')],
    [
      'views',
      list(
        5000,
        (index) =>
          `CREATE VIEW v${index + 1} AS SELECT TUMBLE_ROWTIME${WINDOW.slice(6)} AS ts FROM v${index} GROUP BY ${WINDOW}`,
        ';\n',
      ),
    ],
  ])('%s', (_, sql) => {
    const { output, diagnostics } = compile(sql);
    expect([output.includes('TUMBLE(ts'), diagnostics]).toEqual([false, []]);
  });
});

describe('grouping sets', () => {
  const cube = (keys: number) => `SELECT COUNT(*) FROM t GROUP BY CUBE (${list(keys, (index) => `k${index}`)})`;

  test('4,096 are expanded, in both forms', () => {
    expect(compile(cube(12)).output.match(/\n {2}\(/g)).toHaveLength(4096);
    const { output } = compile(cube(12), { grouping: 'union' });
    expect([output.match(/SELECT/g)?.length, parseScript(output).errors]).toEqual([4096, []]);
  });

  test.each([cube(13), cube(2000), `${cube(12)}, ROLLUP (x)`])('more are refused, unless they are kept', (sql) => {
    expect(compile(sql)).toMatchObject({ output: sql, diagnostics: [{ rule: 'limit', severity: 'error' }] });
    expect(compile(sql, { grouping: 'keep' })).toEqual({ output: sql, diagnostics: [] });
  });

  test('unions inside unions are refused before they outgrow the size limit', () => {
    const sql = nest('SELECT a, b, c FROM (', 'SELECT * FROM t', ') GROUP BY CUBE (a, b, c)', 20);
    const { output, diagnostics } = compile(sql, { grouping: 'union' });
    expect(output).toBe(sql);
    expect(diagnostics).toMatchObject([
      { rule: 'limit', severity: 'error', message: expect.stringContaining('20,000,000 characters') },
    ]);
  });
});

test('a script past the size limit is refused and given back', () => {
  const sql = ' '.repeat(20_000_001);
  const { output, diagnostics } = compile(sql);
  expect([output === sql, diagnostics]).toMatchObject([
    true,
    [{ rule: 'limit', severity: 'error', line: 1, column: 1 }],
  ]);
});
