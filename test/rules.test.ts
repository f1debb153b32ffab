import { readFileSync, writeFileSync } from 'node:fs';
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from '@jest/globals';
import { EXAMPLE_SCHEMA } from '../rules/engine/example-schema.js';
import { RULES } from '../rules/index.js';
import { describeAllRules } from '../src/cli/rules/manual.js';
import { compile, type CompileOptions } from '../src/index.js';
import { fixFile, lintFile } from '../src/compiler/lint/index.js';
import { resolveOptions } from '../src/compiler/options.js';
import { SCHEMA, UPDATING } from './support/cases.js';
import { VERSIONED, WINDOW_PLANS } from './support/window-plans.js';

const idsOf = (diagnostics: { rule: string }[]) => diagnostics.map(({ rule }) => rule);
const linted = (sql: string, options: CompileOptions = {}) => idsOf(lintFile('job.sql', sql, resolveOptions(options)));

describe.each(RULES)('the examples of $id', ({ id, severity, fixes, example: { bad, good } }) => {
  const options = resolveOptions({ schema: EXAMPLE_SCHEMA, flink: id === 'upsert-key' ? '2.3' : '1.20' });
  const found = (sql: string) =>
    id === 'grouping-sets' ? compile(sql, { schema: EXAMPLE_SCHEMA }).diagnostics : lintFile('job.sql', sql, options);

  test('the bad one breaks this rule alone', () => {
    const diagnostics = found(bad).filter(({ rule }) => rule === id || rule !== 'group-window');
    expect(diagnostics).toMatchObject([{ rule: id, severity }]);
  });

  test('the good one is clean', () => expect(found(good)).toEqual([]));

  test(fixes ? 'the fix lints clean' : 'there is no fix', () => {
    const { text, diagnostics } = fixFile('job.sql', bad, options);
    if (fixes) expect([text !== bad, diagnostics]).toEqual([true, []]);
    else expect(text).toBe(bad);
  });
});

test('docs/rules.md is what the rules say', () => {
  const prettier = ['node_modules/prettier/bin/prettier.cjs', '--stdin-filepath', 'docs/rules.md'];
  const page = spawnSync(process.execPath, prettier, { input: describeAllRules(), encoding: 'utf8' }).stdout;
  if (UPDATING) writeFileSync('docs/rules.md', page);
  expect(readFileSync('docs/rules.md', 'utf8')).toBe(page);
});

describe('in lint and in compile', () => {
  test.each(WINDOW_PLANS.map(([sql, , ...rules]) => ({ sql, rules })))('$rules: $sql', ({ sql, rules }) => {
    expect(linted(sql, { schema: SCHEMA })).toEqual(rules);
    expect(idsOf(compile(sql, { schema: SCHEMA }).diagnostics)).toEqual(rules);
    // Without DDL a rule may miss something, but must not see more.
    expect(linted(sql).filter((rule) => !rules.includes(rule))).toEqual([]);
  });
});

test('a feature is reported for the versions that lack it', () => {
  const lacking = (flink: string) => VERSIONED.map((sql) => linted(sql, { flink }).length > 0);
  expect(['1.18', '1.20', '2.3'].map(lacking)).toEqual([
    [true, true, true, true, true, false],
    [true, true, true, false, true, false],
    [false, false, false, false, false, true],
  ]);
});

describe('no alarm', () => {
  const hourly = "TABLE(TUMBLE(TABLE t, DESCRIPTOR(ts), INTERVAL '1' HOUR))";
  test.each([
    "SELECT COUNT(*) FROM TUMBLE(TABLE `a`.`b`.`c`, DESCRIPTOR($rowtime), INTERVAL '10' MINUTES) GROUP BY window_start, window_end",
    'INSERT INTO t VALUES (DEFAULT, 1)',
    "CREATE FUNCTION KEY_SEARCH_AGG AS 'a.B'; CREATE TABLE t (id INT); SELECT * FROM t, LATERAL TABLE(KEY_SEARCH_AGG(customers, DESCRIPTOR(id), id))",
    'SELECT window_start, COUNT(*) FROM some_view GROUP BY window_start',
    `SELECT COUNT(*) FROM ${hourly} GROUP BY \${keys}`,
    `SELECT COUNT(*) FROM ${hourly} GROUP BY window_start {% if x %}, window_end {% endif %}`,
    `SELECT COUNT(*) FROM ${hourly} a JOIN v ON a.window_start = v.window_start AND a.window_end = v.window_end GROUP BY a.window_start, a.window_end`,
    `SELECT COUNT(*) FROM (SELECT * FROM ${hourly}) GROUP BY window_start, window_end`,
    `SELECT COUNT(*) FROM (SELECT * FROM ${hourly} UNION ALL SELECT * FROM ${hourly}) GROUP BY window_start, window_end`,
    `SELECT SUM(n) FROM (SELECT window_start, COUNT(*) AS n FROM ${hourly} GROUP BY window_start, window_end) GROUP BY CAST(window_start AS DATE)`,
    `SET 'execution.runtime-mode' = 'batch'; SELECT COUNT(*) FROM ${hourly} GROUP BY window_start`,
    `CREATE FUNCTION f AS 'm.f' LANGUAGE PYTHON; SELECT f(k), SUM(f(v)), f(MAX(v)) FROM ${hourly} GROUP BY window_start, window_end, k`,
    "SELECT COUNT(*) FROM TABLE(HOP(TABLE t, DESCRIPTOR(ts), INTERVAL '${a}' SECOND, INTERVAL '1' HOUR)) GROUP BY window_start, window_end",
  ])('%s', (sql) => expect(linted(sql)).toEqual([]));
});

test.each([
  [
    "CREATE FUNCTION f AS 'm.f' LANGUAGE PYTHON; SELECT f(v) FROM TABLE(TUMBLE(TABLE t, DESCRIPTOR(ts), INTERVAL '1' HOUR)) GROUP BY window_start, window_end",
    'plain-aggregate',
  ],
  [
    "CREATE VIEW v AS SELECT * FROM TABLE(SESSION(TABLE t PARTITION BY (a, b), DESCRIPTOR(ts), INTERVAL '1' HOUR))",
    'session-partition',
  ],
  ['WITH c AS (SELECT SUM(points) AS total FROM t) SELECT totl FROM c', 'unknown-column'],
  ["SELECT COUNT(*) FROM t GROUP BY HOP(ts, INTERVAL '5' MINUTE, INTERVAL '1' MINUTE)", 'window-slide'],
  [
    "CREATE TABLE t (ts TIMESTAMP(3)); SELECT COUNT(*) FROM t GROUP BY TUMBLE(ts, INTERVAL '1' MINUTE)",
    'time-attribute',
  ],
])('%s breaks %s', (sql, rule) => expect(linted(sql)).toContain(rule));
