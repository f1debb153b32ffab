import { describe, expect, test } from '@jest/globals';
import { lintFile } from '../src/compiler/lint/index.js';
import { resolveOptions } from '../src/compiler/options.js';
import { compile, generate, type CompileOptions } from '../src/index.js';
import { TABLES } from './mutants/tables.js';
import { verdictsOn } from './support/statement-verdicts.js';

const schema = Object.values(TABLES).join(';\n');
const linted = (sql: string, options: CompileOptions = { schema }, name = 'job.sql') =>
  lintFile(name, sql, resolveOptions(options));
const rulesOf = (...given: Parameters<typeof linted>) =>
  linted(...given).map(({ severity, rule }) => `${severity} ${rule}`);

const sink = (options: string, key = '') => `CREATE TABLE o (city STRING${key}, n BIGINT) WITH (${options});\n`;
const KEY = ' PRIMARY KEY NOT ENFORCED';
const KAFKA = "'connector' = 'kafka', 'format' = 'json'";
const COUNTS = 'INSERT INTO o SELECT city, COUNT(*) FROM trips GROUP BY city';

describe.each(['1.20', '2.3'])('on Flink %s', (flink) => {
  test.each(verdictsOn(flink))('$rule: $sql', ({ script, rule }) => {
    const errors = linted(script, { flink }).filter(({ severity }) => severity === 'error');
    expect([...new Set(errors.map((error) => error.rule))]).toEqual(rule ? [rule] : []);
    expect(compile(script, { flink }).diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  });
});

test.each([
  [KAFKA, '', ['error sink-updates']],
  [KAFKA, KEY, ['error connector', 'error sink-updates']],
  ["'connector' = 'kafka', 'value.format' = 'debezium-json'", KEY, []],
  ["'connector' = 'kafka', 'format' = '${format}'", '', []],
  ["'connector' = 'upsert-kafka', 'value.format' = 'json'", KEY, []],
  ["'connector' = 'upsert-kafka', 'value.format' = 'json'", '', ['error connector']],
  ["'connector' = 'upsert-kafka', 'value.format' = 'canal-json'", KEY, ['error connector']],
  ["'connector' = 'jdbc'", KEY, []],
  ["'connector' = 'jdbc'", '', ['error sink-updates']],
  ["'connector' = 'elasticsearch-7'", KEY, []],
  ["'connector' = 'elasticsearch-7'", '', ['warning sink-updates']],
  ["'connector' = 'mysql-cdc'", KEY, ['error connector']],
  ["'connector' = 'ours', 'format' = 'json'", '', []],
])('updates into %s%s', (options, key, rules) => expect(rulesOf(sink(options, key) + COUNTS)).toEqual(rules));

test('the step that updates is named with its line, or with its place in the schema', () => {
  const view = 'CREATE VIEW v AS SELECT city, COUNT(*) AS n\nFROM trips\nGROUP BY city;\n';
  const insert = 'INSERT INTO o SELECT * FROM v';
  expect(linted(sink(KAFKA) + view + insert)).toMatchObject([
    { line: 5, detail: 'The updates come from a GROUP BY with no window, on line 4.' },
  ]);
  expect(linted(sink(KAFKA) + insert, { schema: [schema, view] })).toMatchObject([
    { detail: "The updates come from a GROUP BY with no window, in the schema's definition of v." },
  ]);
});

test.each([
  'SELECT a FROM elsewhere ORDER BY a',
  'SELECT SUM(a) OVER (ORDER BY b DESC) FROM elsewhere',
  'SELECT city FROM trips ORDER BY ${key}',
  "SET 'execution.runtime-mode' = '${mode}'; SELECT city FROM trips ORDER BY city",
  `${sink(KAFKA)}INSERT INTO o SELECT a, b FROM elsewhere`,
  `${sink(KAFKA)}${COUNTS.replace('INTO o', "INTO o /*+ OPTIONS('format' = 'canal-json') */")}`,
  'CREATE VIEW v AS SELECT ROW_NUMBER() OVER (ORDER BY km DESC) AS n FROM trips',
  `${sink(KAFKA)}DROP TABLE o; ${sink(KAFKA)}`,
  `${sink(KAFKA)}DROP DATABASE default_database CASCADE; ${sink(KAFKA)}`,
  TABLES.trips,
  `${sink(KAFKA)}${COUNTS} HAVING city = NULL`,
])('what is not known causes no finding: %s', (sql) => expect(rulesOf(sql)).toEqual([]));

test('a program that chooses batch mode is not held to streaming', () => {
  const program = (mode: string) =>
    `class A { void f() { settings.${mode}(); env.executeSql("${TABLES.trips}"); env.executeSql("SELECT city FROM trips ORDER BY city"); } }`;
  expect(rulesOf(program('inStreamingMode'), {}, 'A.java')).toEqual(['error order-by']);
  expect(rulesOf(program('inBatchMode'), {}, 'A.java')).toEqual([]);
});

test('a pipeline ignores connectors, and DDL that it has no use for', async () => {
  const sql = `CREATE TABLE o (city STRING, PRIMARY KEY (town) NOT ENFORCED) WITH ('connector' = 'datagen');
INSERT INTO o SELECT city FROM trips`;
  expect(rulesOf(sql)).toEqual(['error definition', 'error connector']);
  expect((await generate(sql, { schema: TABLES.trips })).diagnostics).toEqual([]);
});
