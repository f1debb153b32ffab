import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { decodeState, encodeState } from '../../src/runtime/state-encoding.js';
import { named, readCases, UPDATING } from '../support/cases.js';
import { caseInput, load, runAll, runDelivered, type AnyRow } from './support/modules.js';

const TABLE =
  "CREATE TABLE t (k INT, n INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts - INTERVAL '3' SECOND) WITH ('path' = 'a');";
const seconds = (count: number) => `INTERVAL '${count}' SECOND`;
const query = (window: string, values = 'COUNT(*) AS c, SUM(n) AS s, MIN(n) AS m') =>
  `${TABLE} SELECT window_start, window_end, k, ${values} FROM TABLE(${window}) GROUP BY window_start, window_end, k`;
const TUMBLE = query(`TUMBLE(TABLE t, DESCRIPTOR(ts), ${seconds(10)})`);

describe('a snapshot', () => {
  const pipeline = load(TUMBLE).createPipeline();
  pipeline.push('t', { k: 1, n: 5, ts: 1000 });
  const snapshot = pipeline.snapshot();

  test('does not change when its pipeline goes on', () => {
    const before = JSON.stringify(snapshot);
    pipeline.push('t', { k: 1, n: 5, ts: 1000 });
    expect(JSON.stringify(snapshot)).toBe(before);
  });

  test('opens after a change of layout, comments, options, or statements that it does not read', () => {
    const restyled = `CREATE TABLE other (a INT); -- new\n${TUMBLE.replace("'a'", "'b'").replace('GROUP BY', '\ngroup  by /* keys */')}`;
    expect(runAll(load(restyled), [], { restore: snapshot })).toMatchObject([{ c: 1n, s: 5 }]);
  });

  test.each([
    ['another size', TUMBLE.replace("'10'", "'20'"), {}],
    ['another aggregate', TUMBLE.replace('MIN', 'MAX'), {}],
    ['another watermark', TUMBLE.replace("'3'", "'4'"), {}],
    ['another type', TUMBLE.replace('n INT', 'n BIGINT'), {}],
    ['another zone', TUMBLE, { timeZone: 'Asia/Tokyo' }],
  ])('is refused by a query with %s', (_, sql, options) => {
    const module = load(sql, options);
    expect(() => module.createPipeline({ restore: snapshot })).toThrow(
      new module.SnapshotError('this snapshot was taken of another query'),
    );
  });

  test.each([
    [{ ...snapshot, version: 2 }, 'has version 2'],
    [{ ...snapshot, state: JSON.parse(JSON.stringify(snapshot.state).replace('5', '6')) }, 'damaged'],
    [{ ...snapshot, state: undefined }, 'damaged'],
    [JSON.stringify(snapshot), 'parse it first'],
    [null, 'not a snapshot'],
  ])('that is not as it was taken is refused (%#)', (restore, message) => {
    expect(() => load(TUMBLE).createPipeline({ restore: restore as never })).toThrow(message);
  });
});

test('any plain data comes back from JSON as it was', () => {
  const data = fc.anything({ withBigInt: true, withMap: true, withSet: true, maxDepth: 3 });
  const property = fc.property(fc.oneof(data, fc.uint8Array(), fc.constant({ bigint: '1' })), (value) => {
    expect(decodeState(JSON.parse(JSON.stringify(encodeState(value))))).toEqual(value);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
  expect(() => encodeState(new Date())).toThrow('only plain data');
});

/** Users keep snapshots across releases. These files are never recorded again: a change must still open them. */
describe('a stored snapshot of version 1 still opens', () => {
  test.each(named(readCases('run')))('%s', (_, { input, options, folder }) => {
    const module = load(input, options);
    const rows = caseInput(module);
    const half = rows.length >> 1;
    const before: unknown[] = [];
    const pipeline = module.createPipeline({ onResult: (...result) => before.push(result) });
    for (const [table, row] of rows.slice(0, half)) pipeline.push(table, row);
    const path = join(folder, 'state-v1.json');
    if (UPDATING && !existsSync(path)) writeFileSync(path, `${JSON.stringify(pipeline.snapshot())}\n`);
    const after = runDelivered(module, rows.slice(half), { restore: JSON.parse(readFileSync(path, 'utf8')) });
    expect([...before, ...after]).toEqual(runDelivered(module, rows));
  });
});

const stream = fc
  .array(
    fc.record({
      k: fc.integer({ min: 1, max: 3 }),
      n: fc.integer({ min: -5, max: 5 }),
      gap: fc.constantFrom(0, 0, 1, 1, 2, 30),
      lag: fc.constantFrom(0, 0, 0, 2, 5, 12),
    }),
    { maxLength: 80, size: 'max' },
  )
  .map((steps) => {
    let time = 100;
    return steps.map(({ k, n, gap, lag }): [string, AnyRow] => ['t', { k, n, ts: ((time += gap) - lag) * 1000 }]);
  });
const sorted = (rows: AnyRow[]) => rows.map((row) => Object.values(row).join()).sort();

test.each([
  ['HOP', 1, 12, 'k'],
  ['HOP', 2, 14, 'k'],
  ['HOP', 2, 14, 'ROLLUP (k)'],
  ['HOP', 3, 6, 'k'],
  ['CUMULATE', 2, 12, 'k'],
])(
  '%s (%i, %i) by %s over slices gives what it gives window by window, late rows included',
  (kind, step, size, keys) => {
    const sliced = query(`${kind}(TABLE t, DESCRIPTOR(ts), ${seconds(step)}, ${seconds(size)}, ${seconds(1)})`).replace(
      /k$/,
      keys,
    );
    // A condition on a bound makes each row go to each of its windows.
    const assigned = sliced.replace('GROUP BY', 'WHERE window_end > window_start GROUP BY');
    const [first, second] = [load(sliced), load(assigned)];
    const property = fc.property(stream, fc.nat(80), (rows, stop) => {
      const results = runAll(first, rows);
      expect(sorted(results)).toEqual(sorted(runAll(second, rows)));
      const before: AnyRow[] = [];
      const pipeline = first.createPipeline({ onResult: (row) => before.push(row) });
      for (const [table, row] of rows.slice(0, stop)) pipeline.push(table, row);
      expect([...before, ...runAll(first, rows.slice(stop), { restore: pipeline.snapshot() })]).toEqual(results);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  },
);

test.each([
  ['TUMBLE', TUMBLE],
  ['HOP', query(`HOP(TABLE t, DESCRIPTOR(ts), ${seconds(1)}, ${seconds(10)})`)],
  ['CUMULATE', query(`CUMULATE(TABLE t, DESCRIPTOR(ts), ${seconds(1)}, ${seconds(10)})`)],
  ['SESSION', query(`SESSION(TABLE t PARTITION BY k, DESCRIPTOR(ts), ${seconds(2)})`)],
  [
    'an interval join',
    `${TABLE} SELECT a.n FROM t a LEFT JOIN t b ON a.k = b.k AND a.n = b.n AND a.ts BETWEEN b.ts AND b.ts + ${seconds(5)}`,
  ],
])('the state of %s does not grow with keys that have gone', (_, sql) => {
  const pipeline = load(sql).createPipeline();
  const sizeAfter = (from: number) => {
    for (let k = from; k < from + 1000; k++) pipeline.push('t', { k, n: 1, ts: k * 1000 });
    return JSON.stringify(pipeline.snapshot()).length;
  };
  expect(sizeAfter(20_000) * 1.1).toBeGreaterThan(sizeAfter(21_000));
});

test('a snapshot that 0.1.0 took over a table of changes opens where the table appends, and nowhere else', () => {
  const restore = JSON.parse(
    '{"format":"wsqlc-snapshot","version":1,"query":"b454cfa823ad4315","checksum":"2baaa2a1","state":[1,0,0,{"number":"-Infinity"},[1000],[[1000,60000,[{"object":[["start",0],["end",60000],["groups",{"map":[["a",{"object":[["sumN",5],["sumNSeen",true],["count",1],["minN",5]]}]]}],["changed",true]]}]]]]}',
  );
  const script = (options: string) =>
    `CREATE TABLE t (id INT, k STRING, n INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts, PRIMARY KEY (id) NOT ENFORCED) ${options};
     SELECT k, SUM(n) s, COUNT(*) c, MIN(n) m FROM TABLE(TUMBLE(TABLE t, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
     GROUP BY k, window_start, window_end`;
  const rows: [string, AnyRow][] = [['t', { id: 2, k: 'a', n: 7, ts: 2000 }]];
  expect(runAll(load(script('')), rows, { restore })).toEqual([{ k: 'a', s: 12, c: 2n, m: 5 }]);
  expect(() => runAll(load(script("WITH ('connector' = 'upsert-kafka')")), rows, { restore })).toThrow('another query');
});
