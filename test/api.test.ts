import { execFileSync } from 'node:child_process';
import { expect, test } from '@jest/globals';
import { compile, type CompileOptions } from '../src/index.js';

const SESSION = "SELECT COUNT(*) FROM t GROUP BY SESSION(ts, INTERVAL '1' MINUTE)";

test('the built package exports compile, generate and nothing else', () => {
  const program = `import * as wsqlc from 'wsqlc'; console.log(JSON.stringify([Object.keys(wsqlc), wsqlc.compile('SELECT 1')]))`;
  const printed = execFileSync(process.execPath, ['--input-type=module', '--eval', program], { encoding: 'utf8' });
  expect(JSON.parse(printed)).toEqual([['compile', 'generate'], { output: 'SELECT 1', diagnostics: [] }]);
});

test('a diagnostic is plain data with its place', () => {
  expect(compile(`\n${SESSION}`, { flink: '1.18.1' }).diagnostics).toStrictEqual([
    {
      rule: 'group-window',
      severity: 'warning',
      message: 'SESSION was left as it is: Flink 1.18 has no SESSION TVF',
      fix: 'upgrade to Flink 1.19 or later, and pass --flink',
      line: 2,
      column: 33,
      endLine: 2,
      endColumn: 65,
    },
  ]);
});

test("a later rewrite's diagnostics point into the script as written", () => {
  const sql = `${SESSION}; SELECT f(a) FROM t GROUP BY ROLLUP (a)`;
  expect(compile(sql, { grouping: 'union', functions: ['f'] }).diagnostics).toMatchObject([
    { column: sql.lastIndexOf('GROUP BY') + 1, endColumn: sql.length + 1 },
  ]);
});

test('an error in a schema names that schema, and nothing is rewritten', () => {
  expect(compile(SESSION, { schema: ['', '\nCREATE TABLE (a INT)'] })).toMatchObject({
    output: SESSION,
    diagnostics: [{ rule: 'syntax', schemaIndex: 1, line: 2, column: 14 }],
  });
});

test.each([
  [{ flink: '1.14' }, 'flink: "1.14" is not one of'],
  [{ flink: 1.2 }, 'flink: 1.2 is not one of'],
  [{ mode: 'stream' }, 'mode: "stream" is not one of'],
  [{ grouping: 'cube' }, 'grouping: "cube" is not one of'],
  [{ timeZone: 'Mars/Olympus' }, 'is not a time zone'],
  [{ timezone: 'UTC' }, 'timezone: no such option'],
  [{ schema: 1 }, 'it must be SQL text'],
])('the options %j are refused', (options, message) => {
  expect(() => compile('', options as CompileOptions)).toThrow(message);
});

test.each(['', '\n', ';;', '-- nothing', '\uFEFF'])('%j comes back as it is', (sql) => {
  expect(compile(sql)).toEqual({ output: sql, diagnostics: [] });
});
