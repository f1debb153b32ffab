import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, test } from '@jest/globals';
import { loadProgram } from '../../src/compiler/load-program.js';
import { resolveOptions } from '../../src/compiler/options.js';
import { datagenRows } from '../../src/made-rows/datagen.js';
import { folderWith, MAIN, wsqlc } from '../support/command.js';

const NOW = Date.UTC(2024, 2, 1, 12);

function datagen(columns: string, options: Record<string, string | number>, items = '*') {
  const entries = Object.entries({ connector: 'datagen', ...options }).map(([key, value]) => `'${key}' = '${value}'`);
  const sql = `CREATE TABLE t (${columns}) WITH (${entries.join(', ')}); SELECT ${items} FROM t`;
  const { count, make, pace } = datagenRows(loadProgram(sql, resolveOptions({})).program!.tables[0], 1);
  const rows: unknown[][] = [];
  for (let index = 0; index < Math.min(count, 200); index++) make(index, NOW, (...row) => rows.push(row));
  return { count, pace, rows, distinct: new Set(rows.map(([value]) => value)) };
}

const sequence = (name: string, start: number | string, end: number | string) => ({
  [`fields.${name}.kind`]: 'sequence',
  [`fields.${name}.start`]: start,
  [`fields.${name}.end`]: end,
});

describe('datagen', () => {
  test('ends with its shortest sequence, read or not, or with its number of rows', () => {
    const options = { ...sequence('a', '9007199254740993', '9007199254740999'), ...sequence('b', -1, 0) };
    expect(datagen('a BIGINT, b STRING', options, 'a').rows).toEqual([[9007199254740993n], [9007199254740994n]]);
    expect(datagen('a BIGINT, b STRING', { ...options, 'number-of-rows': 1 }, 'b').rows).toEqual([['-1']]);
    expect(datagen('a INT', {})).toMatchObject({ count: Infinity, pace: { perSecond: 10_000 } });
  });

  test.each([
    ['INT', { min: -1, max: 1 }, [-1, 0, 1]],
    ['BIGINT', { min: '9223372036854775806' }, [9223372036854775806n, 9223372036854775807n]],
    ['DECIMAL(3, 2)', { min: 9.98, max: 1000 }, [998, 999]],
    ['DOUBLE', { min: 0.1, max: 0.1 }, [0.1]],
    ['BOOLEAN', { 'null-rate': 0.3 }, [true, false, null]],
    ['TIMESTAMP(0)', { 'max-past': '2 s' }, [NOW - 2000, NOW - 1000]],
    ['DATE', {}, [Math.floor(NOW / 86_400_000)]],
    ['STRING', { length: 1 }, [...'0123456789abcdef']],
  ])('a random %s with %j takes every value that it may', (type, options, values) => {
    const own = Object.entries(options).map(([key, value]) => [`fields.a.${key}`, value]);
    expect(datagen(`a ${type}`, Object.fromEntries(own)).distinct).toEqual(new Set<unknown>(values));
  });

  test('lengths come from the type, and nested values have options of their own', () => {
    const options = { 'fields.c.length': 2, 'fields.c.element.x.min': 4, 'fields.c.element.x.max': 4 };
    const [[a, b, c]] = datagen('a STRING, b VARCHAR(3), c ARRAY<ROW<x INT>>', options).rows as string[][];
    expect([a.length, b.length, c]).toEqual([100, 3, [[4], [4]]]);
  });

  test.each([
    [{ 'fields.b.min': 1 }, "table t: 'fields.b.min' names no column"],
    [{ 'fields.a.length': 1 }, "does not fit its column's type"],
    [{ 'fields.a.max': 128 }, "'fields.a.max' is '128', not a whole TINYINT"],
    [{ 'fields.a.min': 2, 'fields.a.max': 1 }, 'is above the max'],
    [{ 'fields.a.kind': 'sequence', 'fields.a.start': 1 }, "'fields.a.end' is needed"],
    [{ 'fields.a.null-rate': 2 }, 'not a number from 0 to 1'],
    [{ 'rows-per-second': 0 }, 'not a whole number from 1'],
  ])('refuses %j', (options, message) => {
    expect(() => datagen('a TINYINT', options)).toThrow(message);
  });

  (process.platform === 'win32' ? test.skip : test)('an endless table joins a file, until Ctrl-C', async () => {
    const sql = `CREATE TABLE t (id INT) WITH ('connector' = 'datagen', 'fields.id.min' = '1', 'fields.id.max' = '1');
      CREATE TABLE names (id INT, name STRING) WITH ('connector' = 'filesystem', 'path' = 'names.csv');
      SELECT name FROM t JOIN names ON t.id = names.id;`;
    const cwd = folderWith({ 'job.sql': sql, 'names.csv': '1,tea\n' });
    const child = spawn(process.execPath, [MAIN, 'run', 'job.sql'], { cwd });
    expect(String((await once(child.stdout, 'data'))[0])).toMatch(/^\{"name":"tea"\}\n/);
    child.kill('SIGINT');
    expect(await once(child, 'close')).toEqual([null, 'SIGINT']);
  });
});

describe('--generate', () => {
  const TABLES = `
    CREATE TABLE orders (buyer BIGINT, state STRING, ms BIGINT, ts AS TO_TIMESTAMP_LTZ(ms, 3), pt AS PROCTIME(),
      WATERMARK FOR ts AS ts) WITH ('connector' = 'kafka');
    CREATE TABLE users (id INT PRIMARY KEY NOT ENFORCED, tier STRING) WITH ('connector' = 'faker',
      'fields.tier.expression' = '#{Options.option ''gold'',''tin''}');
    CREATE TABLE stock (id INT PRIMARY KEY NOT ENFORCED, qty INT) WITH ('format' = 'debezium-json');
    CREATE TABLE ticks (n INT) WITH ('connector' = 'datagen', 'rows-per-second' = '1');`;
  const run = (query: string, ...args: string[]) => wsqlc(['run', '-', ...args], { input: TABLES + query });
  const rowsOf = (query: string) =>
    run(query, '--generate', '80', '--final')
      .stdout.trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));

  test.each(['ts', 'pt'])('rows cross several windows of %s, and none is late', (time) => {
    const rows = rowsOf(`SELECT COUNT(*) AS n FROM orders GROUP BY TUMBLE(${time}, INTERVAL '1' HOUR)`);
    expect(rows).toEqual(Array(8).fill({ n: 10 }));
  });

  test("keys join, rows pass the query's filters, and a faker's options are kept", () => {
    const rows = rowsOf("SELECT DISTINCT tier FROM orders JOIN users ON buyer = id WHERE state = 'paid'");
    expect(rows.map(({ tier }) => tier).sort()).toEqual(['gold', 'tin']);
  });

  test('a table of changes updates its keys', () => {
    expect(rowsOf('SELECT COUNT(*) AS n, COUNT(DISTINCT id) AS ids FROM stock')).toEqual([{ n: 4, ids: 4 }]);
  });

  test('an endless datagen table gives as many rows, at once', () => {
    expect(rowsOf('SELECT COUNT(*) AS n FROM ticks')).toEqual([{ n: 80 }]);
  });

  test('the seed decides the rows, and chance in the query', () => {
    const [first, again, other] = [[], ['--seed', '1'], ['--seed', '2']].map(
      (seed) => run('SELECT *, RAND(), UUID() FROM orders', '--generate', '9', ...seed).stdout,
    );
    expect([again === first, other === first]).toEqual([true, false]);
  });

  test.each([
    [[], 'or make some up with --generate 1000'],
    [['--generate', '1e3'], '--generate takes a number of rows'],
    [['--generate', '1', '--seed', 'x'], '--seed takes a whole number'],
  ])('%j is wrong usage', (args, message) => {
    expect(run('SELECT * FROM orders', ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});

test('in batch mode, as on Flink, a datagen table must end', () => {
  const input = "CREATE TABLE t (a INT) WITH ('connector' = 'datagen'); SELECT COUNT(*) FROM t";
  expect(wsqlc(['run', '-', '--mode', 'batch'], { input })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('read in batch mode, so it must end'),
  });
});
