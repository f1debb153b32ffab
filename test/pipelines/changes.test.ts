import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import type { GenerateOptions } from '../../src/index.js';
import { load, type AnyRow } from './support/modules.js';
import { randomJob } from './support/random-jobs.js';

const TABLE =
  "CREATE TABLE t (k STRING, n INT, ts TIMESTAMP(3), pt AS PROCTIME(), WATERMARK FOR ts AS ts) WITH ('path' = 'a');";
const MARKS = { INSERT: '+I', UPDATE_BEFORE: '-U', UPDATE_AFTER: '+U', DELETE: '-D' };

/** A row's time is in seconds. A number moves the clock to that second. */
type Step = readonly [k: string, n: number, time?: number] | number;

/** What each step emits. The pipeline is restored from a snapshot before each. */
function changesOf(
  sql: string,
  steps: readonly Step[],
  options: Pick<GenerateOptions, 'flink'> & { functions?: object } = {},
): string[] {
  const module = load(TABLE + sql, { flink: options.flink });
  let [clock, sent]: [number, string[]] = [0, []];
  const onResult = ({ $kind = 'INSERT', added, removed, ...row }: AnyRow) =>
    sent.push(`${MARKS[$kind as keyof typeof MARKS]} ${Object.values(added ?? removed ?? row).join()}`);
  const given = { onResult, now: () => clock, functions: options.functions };
  let pipeline = module.createPipeline(given);
  return steps.map((step) => {
    sent = [];
    pipeline = module.createPipeline({ ...given, restore: JSON.parse(JSON.stringify(pipeline.snapshot())) });
    if (typeof step !== 'number') pipeline.push('t', { k: step[0], n: step[1], ts: (step[2] ?? 1) * 1000 });
    else {
      clock = step * 1000;
      pipeline.tick();
    }
    return sent.join('; ');
  });
}

const ranked = (over: string, end: string, items = 'k, n') =>
  `SELECT ${items} FROM (SELECT *, ROW_NUMBER() OVER (${over}) AS place FROM t) WHERE place ${end}`;
const LATEST = `(${ranked('PARTITION BY k ORDER BY pt DESC', '= 1')})`;

test('a group is updated only when a value changes, and deleted with its last row', () => {
  expect(
    changesOf('SELECT AVG(n) FROM t', [
      ['a', 2],
      ['a', 2],
      ['a', 5],
    ]),
  ).toEqual(['+I 2', '', '-U 2; +U 3']);
  expect(
    changesOf(`SELECT n, MAX(k) FROM ${LATEST} GROUP BY n`, [
      ['a', 1],
      ['b', 1],
      ['b', 2],
      ['a', 2],
    ]),
  ).toEqual(['+I 1,a', '-U 1,a; +U 1,b', '-U 1,b; +U 1,a; +I 2,b', '-D 1,a']);
});

test('a Top-N updates the rows that move only if their places are read', () => {
  const steps: Step[] = [
    ['a', 1],
    ['b', 2],
    ['c', 3],
  ];
  expect(changesOf(ranked('ORDER BY n DESC', '<= 2', 'k'), steps)).toEqual(['+I a', '+I b', '-D a; +I c']);
  expect(changesOf(ranked('ORDER BY n DESC', '<= 2', 'k, place'), steps).at(-1)).toBe('-U b,1; +U c,1; -U a,2; +U b,2');
});

test('the first row by event time is updated before Flink 2.0, and waits for the watermark after', () => {
  const sql = ranked('PARTITION BY k ORDER BY ts', '= 1');
  const steps: Step[] = [
    ['a', 1, 5],
    ['a', 2, 4],
    ['b', 3, 2],
  ];
  expect(changesOf(sql, steps, { flink: '1.20' })).toEqual(['+I a,1', '-U a,1; +U a,2', '+I b,3']);
  expect(changesOf(sql, steps, { flink: '2.3' })).toEqual(['+I a,1', '', '']);
});

test('an outer join takes back its padded row at the first match', () => {
  const sql =
    'SELECT l.k, r.n FROM (SELECT k FROM t WHERE n = 0) l LEFT JOIN (SELECT * FROM t WHERE n > 0) r ON l.k = r.k';
  expect(
    changesOf(sql, [
      ['a', 0],
      ['a', 1],
      ['a', 2],
    ]),
  ).toEqual(['+I a,', '-D a,; +I a,1', '+I a,2']);
});

test('a subquery that stands for a value fails at its second row', () => {
  expect(() =>
    changesOf('SELECT (SELECT n FROM t) FROM t', [
      ['a', 1],
      ['a', 2],
    ]),
  ).toThrow('more than one row');
});

test('a result that fails after its state has changed stops the pipeline', () => {
  const module = load(`${TABLE} SELECT 1 / (2 - COUNT(*)) FROM t`);
  const pipeline = module.createPipeline();
  pipeline.push('t', { ts: 1 });
  expect(() => pipeline.push('t', { ts: 1 })).toThrow(module.ResultError);
  expect(() => pipeline.snapshot()).toThrow(module.ResultError);
});

test('a supplied aggregate over updates needs retract', () => {
  const sql = `CREATE FUNCTION total AS 'a.T'; SELECT CAST(total(n) AS INT), COUNT(*) FROM ${LATEST}`;
  const total = { create: () => 0, add: (sum: number, n: number) => sum + n, result: (sum: number) => sum };
  expect(() => changesOf(sql, [], { functions: { total } })).toThrow('retract');
  const functions = { total: { ...total, retract: (sum: number, n: number) => sum - n } };
  expect(
    changesOf(
      sql,
      [
        ['a', 1],
        ['b', 2],
        ['b', 5],
      ],
      { functions },
    ).at(-1),
  ).toBe('-U 3,2; +U 1,1; -U 1,1; +U 6,2');
});

describe('with a time to live', () => {
  const TTL = "SET 'table.exec.state.ttl' = '10 s';";
  test('a group starts anew once it has been idle for that long', () => {
    const steps: Step[] = [['a', 1], 9, ['a', 0], 18, ['a', 1], 28, ['a', 1]];
    expect(changesOf(`${TTL} SELECT k, SUM(n) FROM t GROUP BY k`, steps).filter(Boolean)).toEqual([
      '+I a,1',
      '-U a,1; +U a,1',
      '-U a,1; +U a,2',
      '+I a,1',
    ]);
  });

  test('a duplicate passes once its first row is forgotten', () => {
    const steps: Step[] = [['a', 1], 9, ['a', 2], 10, ['a', 3]];
    expect(changesOf(TTL + ranked('PARTITION BY k ORDER BY pt', '= 1'), steps).filter(Boolean)).toEqual([
      '+I a,1',
      '+I a,3',
    ]);
  });

  test('each row of a join has its own', () => {
    const sql = `${TTL} SELECT l.n FROM (SELECT * FROM t WHERE n > 0) l JOIN (SELECT k FROM t WHERE n = 0) r ON l.k = r.k`;
    expect(changesOf(sql, [['a', 1], 6, ['a', 2], 12, ['a', 0]]).at(-1)).toBe('+I 2');
  });

  test('keys that have gone take no room', () => {
    let clock = 0;
    const pipeline = load(`${TABLE}${TTL} SELECT k, COUNT(*) FROM t GROUP BY k`).createPipeline({ now: () => clock });
    for (let key = 0; key < 1000; key++, clock += 1000) pipeline.push('t', { k: String(key), ts: 1 });
    expect(JSON.stringify(pipeline.snapshot()).match(/"written"/g)?.length).toBeLessThanOrEqual(20);
  });
});

test('early and late firing go by the clock', () => {
  const options = {
    'early-fire.enabled': true,
    'early-fire.delay': '2 s',
    'late-fire.enabled': true,
    'late-fire.delay': '3 s',
    'allow-lateness': '1 min',
  };
  const sets = Object.entries(options).map(([key, value]) => `SET 'table.exec.emit.${key}' = '${value}';`);
  const sql = `${sets.join('')} SELECT k, SUM(n) FROM t GROUP BY k, TUMBLE(ts, INTERVAL '1' MINUTE) HAVING k = 'a'`;
  const steps: Step[] = [['a', 1], 1, 3, ['a', 2], ['b', 0, 60], ['a', 4], 5, 7, ['b', 0, 120], ['a', 8], 20];
  expect(changesOf(sql, steps)).toEqual(['', '', '+I a,1', '', '-U a,1; +U a,3', '', '', '-U a,3; +U a,7', '', '', '']);
});

test('with no late firing, no lateness is allowed', () => {
  const options = { 'early-fire.enabled': true, 'early-fire.delay': '0 s', 'allow-lateness': '1 min' };
  const sets = Object.entries(options).map(([key, value]) => `SET 'table.exec.emit.${key}' = '${value}';`);
  const sql = `${sets.join('')} SELECT k, SUM(n) FROM t GROUP BY k, TUMBLE(ts, INTERVAL '1' MINUTE) HAVING k <> 'b'`;
  const steps: Step[] = [
    ['a', 1],
    ['b', 0, 60],
    ['c', 4],
  ];
  expect(changesOf(sql, steps)).toEqual(['+I a,1', '', '']);
});

test('a random job gives the same changes when it is restored at any row', () => {
  const property = fc.property(randomJob, fc.nat(59), ({ sql, rows }, stop) => {
    const module = load(sql, { flink: stop % 2 ? '1.20' : '2.3' });
    const run = (stopsAt: number) => {
      const sent: AnyRow[] = [];
      const options = { onResult: (row: AnyRow) => sent.push(row), now: () => 0 };
      let pipeline = module.createPipeline(options);
      rows.forEach((row, index) => {
        if (index === stopsAt)
          pipeline = module.createPipeline({ ...options, restore: JSON.parse(JSON.stringify(pipeline.snapshot())) });
        pipeline.push('events', row);
      });
      pipeline.end();
      return sent;
    };
    expect(run(stop)).toEqual(run(-1));
  });
  fc.assert(property, { seed: 1, numRuns: 80 });
});
