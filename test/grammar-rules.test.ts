import { describe, expect, test } from '@jest/globals';
import { fixFile, lintFile } from '../src/compiler/lint/index.js';
import { migrateFile } from '../src/compiler/migrate.js';
import { resolveOptions } from '../src/compiler/options.js';
import { compile } from '../src/index.js';
import { TABLES } from './mutants/tables.js';
import { ACCEPTED, ACCEPTED_LATER, EXPLAINED, MENDED, withSources } from './support/grammar-cases.js';

const options = resolveOptions({});
const rulesOf = (sql: string, flink = '1.20', name = 'job.sql') =>
  lintFile(name, sql, resolveOptions({ flink })).map(({ rule }) => rule);

test.each(MENDED)('%s mends %s', (rule, written, fixed) => {
  expect(lintFile('job.sql', withSources(written), options)[0]).toMatchObject({
    rule,
    severity: 'error',
    fixable: true,
  });
  expect(fixFile('job.sql', withSources(written), options)).toMatchObject({
    text: withSources(fixed),
    diagnostics: [],
  });
});

test.each(EXPLAINED)('%s is explained, and left', (written, said) => {
  const { text, diagnostics } = fixFile('job.sql', withSources(written), options);
  expect(text).toBe(withSources(written));
  expect(diagnostics[0].severity).toBe('error');
  expect(`${diagnostics[0].message} ${diagnostics[0].fix}`).toContain(said);
});

test.each(ACCEPTED)('%s is clean', (sql) => expect(rulesOf(withSources(sql))).toEqual([]));

test.each(ACCEPTED_LATER)('%s is clean only on a later Flink', (sql) => {
  expect(['1.20', '2.3'].map((flink) => rulesOf(withSources(sql), flink).length)).toEqual([1, 0]);
});

test('a word is reserved from one version, and may be freed in another', () => {
  const versions = ['1.19', '1.20', '2.0', '2.1'];
  expect(versions.map((flink) => rulesOf('SELECT model FROM cars', flink).length)).toEqual([0, 1, 1, 0]);
});

describe('double quotes', () => {
  const sql = 'SELECT km FROM trips WHERE city = "Oslo"';

  test('are a string only if the DDL rules out a column', () => {
    expect(fixFile('job.sql', sql, options).text).toBe(sql);
    expect(fixFile('job.sql', sql, resolveOptions({ schema: TABLES.trips })).text).toContain("city = 'Oslo'");
  });

  test('are left if one table of several is unknown', () => {
    const joined = withSources(sql.replace('trips', 'trips, towns'));
    expect(fixFile('job.sql', joined, options).text).toBe(joined);
  });
});

describe('a rewrite goes on', () => {
  const sql = withSources(
    "SELECT COUNT(*) AS count FROM trips WHERE city ILIKE 'a' GROUP BY TUMBLE(ts, INTERVAL '1' HOUR)",
  );

  test('in compile, with warnings', () => {
    const { output, diagnostics } = compile(sql);
    expect(output).toContain('DESCRIPTOR(ts)');
    expect(diagnostics.filter(({ severity }) => severity !== 'note')).toMatchObject([
      { rule: 'reserved-word', severity: 'warning' },
      { rule: 'dialect', severity: 'warning' },
    ]);
  });

  test('in migrate, even a strict one', () => {
    expect(migrateFile('job.sql', sql, options, true).windows).toMatchObject([{ outcome: 'rewritten' }]);
  });

  test('in lint --fix, though an error remains', () => {
    const { text, diagnostics } = fixFile('job.sql', sql, options);
    expect(text).toMatch(/`count`.*DESCRIPTOR\(ts\)/);
    expect(diagnostics).toMatchObject([{ rule: 'dialect', severity: 'error' }]);
  });
});

describe('SQL that is not for the grammar of Flink', () => {
  test.each([
    "SET 'table.sql-dialect' = 'hive';\nINSERT INTO TABLE t SELECT value FROM u WHERE a != 1;",
    'CREATE TABLE t (value INT) PARTITIONED BY (day STRING) STORED AS parquet;',
    'CREATE TABLE t (id INT PRIMARY KEY, value TEXT);\nSELECT value FROM t WHERE id != 1;',
    'CREATE INDEX i ON t (a);\nSELECT date FROM t;',
    'SELECT TRIM(${arguments}), ${prefix}value FROM t JOIN ${other} LIMIT ${n};',
  ])('%s', (sql) => expect(rulesOf(sql)).toEqual([]));

  test('the Hive dialect ends at the next SET', () => {
    const dialect = (name: string) => `SET 'table.sql-dialect' = '${name}';\n`;
    expect(rulesOf(`${dialect('hive')}${dialect('default')}SELECT value FROM u;`)).toEqual(['reserved-word']);
  });

  test("another database's double quotes are not changed", () => {
    const sql = 'CREATE SCHEMA shop;\nSELECT a AS "b" FROM t;';
    expect(fixFile('init.sql', sql, options)).toMatchObject({ text: sql, diagnostics: [{ fixable: false }] });
  });

  test('in a program, only a statement that shows Flink is checked', () => {
    const program = (sql: string) => `class Job { String sql = "${sql}"; }`;
    expect(rulesOf(program('SELECT value FROM t'), '1.20', 'Job.java')).toEqual([]);
    const ddl = "CREATE TABLE t (value INT) WITH ('connector' = 'kafka')";
    expect(fixFile('Job.java', program(ddl), options).text).toBe(program(ddl.replace('value', '`value`')));
  });
});
