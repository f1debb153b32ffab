import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from '@jest/globals';
import { load, runAll, type AnyRow } from './support/modules.js';

const table = (name: string) =>
  `CREATE TABLE ${name} (k STRING, n INT, ts TIMESTAMP(3), pt AS PROCTIME(), WATERMARK FOR ts AS ts - INTERVAL '2' SECOND);`;
const windows = (name: string, time = 'ts') =>
  `TABLE(TUMBLE(TABLE ${name}, DESCRIPTOR(${time}), INTERVAL '10' SECOND))`;
const totals = (name: string, value = 'SUM(n)', time = 'ts') =>
  `SELECT window_end, ${value} AS total FROM ${windows(name, time)} GROUP BY window_start, window_end`;
const at = (seconds: number, n = 1) => ({ k: 'a', n, ts: seconds * 1000 });
const closing = (seconds: number, total: unknown) => ({ window_end: `1970-01-01 00:00:${seconds}.000`, total });

const simple = load(table('t') + totals('t'));

function started(module = simple, options = {}) {
  const results: AnyRow[] = [];
  return { results, pipeline: module.createPipeline({ ...options, onResult: (row) => results.push(row) }) };
}

describe('push', () => {
  test('a window closes when the watermark reaches its last millisecond', () => {
    const { pipeline, results } = started();
    pipeline.push('t', at(1));
    pipeline.push('t', at(11.998));
    expect(results).toEqual([]);
    pipeline.push('t', at(11.999));
    expect(results).toEqual([closing(10, 1)]);
    pipeline.end();
    expect(results).toEqual([closing(10, 1), closing(20, 2)]);
  });

  test('a late row goes to onLate, once, and is counted', () => {
    const late: unknown[] = [];
    const twice = load(`${table('t')}${totals('t')};${totals('t', 'MAX(n)')}`);
    const { pipeline } = started(twice, { onLate: (...given: unknown[]) => late.push(given) });
    const rows = [at(1), at(15), at(2), at(14)];
    for (const row of rows) pipeline.push('t', row);
    expect(late).toEqual([[rows[2], 't']]);
    expect(pipeline.counters).toEqual({ read: 4, written: 2, late: 1 });
  });

  test('an idle table is moved on by hand, and never back', () => {
    const { pipeline, results } = started();
    pipeline.push('t', at(1));
    pipeline.advanceWatermark('t', '1970-01-01 00:00:10');
    pipeline.advanceWatermark('t', new Date(0));
    expect([results, pipeline.watermark('t')]).toEqual([[closing(10, 1)], 10_000]);
  });

  test('a union waits for its slowest table, until that ends', () => {
    const union = load(`${table('a')}${table('b')} WITH t AS (TABLE a UNION ALL TABLE b) ${totals('t')}`);
    const { pipeline, results } = started(union);
    for (const seconds of [1, 30]) pipeline.push('a', at(seconds));
    pipeline.push('b', at(5));
    expect(results).toEqual([]);
    pipeline.end('b');
    expect(results).toEqual([closing(10, 2)]);
    expect(() => pipeline.push('b', at(40))).toThrow('the table b has ended');
  });

  test('each INSERT is an output with the columns and types of its table', () => {
    const module = load(`${table('t')} CREATE TABLE sums (closed TIMESTAMP(3), amount DECIMAL(12, 1), note STRING);
      EXECUTE STATEMENT SET BEGIN INSERT INTO sums (closed, amount) ${totals('t')}; INSERT INTO elsewhere ${totals('t', 'COUNT(*)')}; END`);
    const results: unknown[] = [];
    const pipeline = module.createPipeline({ onResult: (row, output) => results.push([output, row]) });
    pipeline.push('t', at(1, 7));
    pipeline.end();
    expect(results).toEqual([
      ['sums', { closed: '1970-01-01 00:00:10.000', amount: '7.0', note: null }],
      ['elsewhere', closing(10, 1n)],
    ]);
  });

  test.each([
    'total INT NOT NULL',
    'total INT PRIMARY KEY NOT ENFORCED',
    'total INT, PRIMARY KEY (closed, `total`) NOT ENFORCED',
  ])('a NULL for the sink column %s fails, as on Flink', (column) => {
    const module = load(
      `${table('t')} CREATE TABLE sums (closed TIMESTAMP(3), ${column}); INSERT INTO sums ${totals('t')}`,
    );
    expect(runAll(module, [['t', at(1, 7)]])).toEqual([{ closed: '1970-01-01 00:00:10.000', total: 7 }]);
    expect(() => runAll(module, [['t', { ts: 1000 }]])).toThrow('Column total of the sink is NOT NULL');
  });

  test('a bad row is refused with its column, changes nothing, and the pipeline goes on', () => {
    const { pipeline, results } = started(load(table('t') + totals('t', 'COUNT(*) + SUM(10 / n)')));
    expect(() => pipeline.push('t', { ...at(1), n: 'seven' })).toThrow(/n\b.*seven/);
    expect(() => pipeline.push('t', { n: 1 })).toThrow('the event time ts is NULL');
    expect(() => pipeline.push('t', at(1, 0))).toThrow(expect.objectContaining({ name: 'RowError' }));
    expect(() => pipeline.push('orders', at(1))).toThrow('reads no table orders; it reads t');
    pipeline.push('t', at(1, 5));
    pipeline.end();
    expect(results).toEqual([closing(10, 3n)]);
  });

  test('a result that fails stops the pipeline for good', () => {
    const module = load(table('t') + totals('t', '10 / SUM(n)'));
    const { pipeline } = started(module);
    pipeline.push('t', at(1, 0));
    expect(() => pipeline.push('t', at(20))).toThrow(module.ResultError);
    expect(() => pipeline.snapshot()).toThrow(module.ResultError);
  });

  test('onResult cannot take a snapshot of half-closed windows', () => {
    const pipeline = simple.createPipeline({ onResult: () => pipeline.snapshot() });
    pipeline.push('t', at(1));
    expect(() => pipeline.end()).toThrow('cannot be called from its own onResult');
  });

  test('times before 1970 fall on the same grid', () => {
    expect(runAll(simple, [['t', at(-0.001)]])).toEqual([{ window_end: '1970-01-01 00:00:00.000', total: 1 }]);
  });
});

test('processing time follows the clock that is given', () => {
  let time = 9999;
  const { pipeline, results } = started(load(table('t') + totals('t', 'SUM(n)', 'pt')), { now: () => time });
  pipeline.push('t', at(0));
  pipeline.tick();
  pipeline.push('t', at(0));
  expect(results).toEqual([]);
  time = 10_000;
  pipeline.tick();
  expect(results).toEqual([closing(10, 2)]);
  time = 0;
  pipeline.push('t', at(0));
  pipeline.end();
  expect([results, pipeline.counters.late]).toEqual([[closing(10, 2), closing(20, 1)], 0]);
});

test("Confluent's $rowtime is a column of every table, with a warning about its watermark", () => {
  const module = load(`CREATE TABLE t (n INT); ${totals('t', 'SUM(n)', '$rowtime')}`);
  expect(runAll(module, [['t', { n: 3, $rowtime: '1970-01-01T00:00:01Z' }]])).toEqual([closing(10, 3)]);
});

describe('streamPipeline', () => {
  test('reads only as far as results are taken, and closes its input when left', async () => {
    let [read, closed] = [0, false];
    async function* endless() {
      try {
        for (;;) yield at(++read);
      } finally {
        closed = true;
      }
    }
    const stream = simple.streamPipeline({ t: endless() });
    for await (const result of stream) {
      expect([result, read]).toEqual([{ output: 'result', row: closing(10, 9) }, 12]);
      break;
    }
    expect([closed, stream.counters]).toEqual([true, { read: 12, written: 1, late: 0 }]);
  });

  test('takes arrays, and passes on the failure of an input', async () => {
    const rows = [];
    for await (const { row } of simple.streamPipeline({ t: [at(1), at(25)] })) rows.push(row);
    expect(rows).toEqual([closing(10, 1), closing(30, 1)]);
    async function* failing() {
      yield at(1);
      throw new Error('the source broke');
    }
    await expect(simple.streamPipeline({ t: failing() })[Symbol.asyncIterator]().next()).rejects.toThrow(
      'the source broke',
    );
    expect(() => simple.streamPipeline({})).toThrow('no rows were given for the table t');
  });

  const silent = { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => undefined) }) };

  test('a silent table does not stop a query that does not read it', async () => {
    const module = load(`${table('a')}${table('b')}${totals('a')};${totals('b')}`);
    for await (const result of module.streamPipeline({ a: silent, b: [at(1), at(15)] })) {
      expect(result).toEqual({ output: 'result_2', row: closing(10, 1) });
      break;
    }
    expect.assertions(1);
  });

  test('a processing-time window closes while its input is silent', async () => {
    let time = 0;
    async function* oneRow() {
      yield at(0);
      time = 10_000;
      await sleep(60_000, undefined, { ref: false });
    }
    const stream = load(table('t') + totals('t', 'SUM(n)', 'pt')).streamPipeline({ t: oneRow() }, { now: () => time });
    const iterator = stream[Symbol.asyncIterator]();
    expect((await iterator.next()).value.row).toEqual(closing(10, 1));
    await iterator.return?.();
  });
});

describe('declared functions', () => {
  const declared = `${table('t')} CREATE FUNCTION shout AS 'a.Shout'; CREATE FUNCTION spread AS 'a.Spread';`;
  const module = load(`${declared}
    SELECT shout(k) AS loud, CAST(spread(n) FILTER (WHERE n > 0) AS BIGINT) AS spread
    FROM TABLE(HOP(TABLE t, DESCRIPTOR(ts), INTERVAL '10' SECOND, INTERVAL '20' SECOND))
    GROUP BY window_start, window_end, k`);
  const spread = {
    create: () => [Infinity, -Infinity],
    add: ([low, high]: number[], n: number) => [Math.min(low, n), Math.max(high, n)],
    merge: ([low, high]: number[], [otherLow, otherHigh]: number[]) => [
      Math.min(low, otherLow),
      Math.max(high, otherHigh),
    ],
    result: ([low, high]: number[]) => high - low,
  };
  const functions = { shout: (k: string) => k.toUpperCase(), spread };

  test('are called, and their accumulators go through a snapshot', () => {
    const first = started(module, { functions });
    for (const row of [at(1, 3), at(2, -9)]) first.pipeline.push('t', row);
    const { pipeline, results } = started(module, {
      functions,
      restore: JSON.parse(JSON.stringify(first.pipeline.snapshot())),
    });
    pipeline.push('t', at(11, 10));
    pipeline.end();
    expect(results.map(({ loud, spread: value }) => [loud, value])).toEqual([
      ['A', 0n],
      ['A', 7n],
      ['A', 0n],
    ]);
  });

  test('are checked when the pipeline starts', () => {
    expect(() => module.createPipeline()).toThrow('the script declares');
    expect(() =>
      module.createPipeline({ functions: { ...functions, spread: { ...spread, merge: undefined } } }),
    ).toThrow(/spread.*merge/);
  });
});

test('names and strings from the SQL stay data', () => {
  const evil = [
    '__proto__',
    'constructor',
    'job',
    'Map',
    'a"b\\',
    '*/ throw 1 /*',
    '${1}',
    '\u2028 throw 1',
    'class',
    '名',
  ];
  const quoted = evil.map((name) => `\`${name}\``);
  const text = `'"); throw 1; // \\ \${x} \`\n// @ts-nocheck\u2028'`;
  const module =
    load(`CREATE TABLE \`__proto__\` (${quoted.map((name) => `${name} STRING`).join(', ')}, ts TIMESTAMP(3), WATERMARK FOR ts AS ts);
    INSERT INTO \`toString\` SELECT ${quoted.join(', ')}, ${text} AS note, LISTAGG(\`job\`, ${text}) AS joined
    FROM ${windows('`__proto__`')} GROUP BY window_start, window_end, ${quoted.join(', ')}`);
  const row = Object.fromEntries([...evil.map((name) => [name, `of ${name}`]), ['ts', 1]]);
  const [result, empty] = runAll(module, [
    ['__proto__', row],
    ['__proto__', row],
    ['__proto__', { ts: 1 }],
  ]);
  expect(Object.entries(result)).toEqual([
    ...evil.map((name) => [name, `of ${name}`]),
    ['note', text.slice(1, -1)],
    ['joined', `of job${text.slice(1, -1)}of job`],
  ]);
  expect(Object.values(empty).filter((value) => value === null)).toHaveLength(evil.length + 1);
});
