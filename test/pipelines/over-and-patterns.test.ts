import { describe, expect, test } from '@jest/globals';
import { resolveOptions } from '../../src/compiler/options.js';
import { planText } from '../../src/compiler/plan-text.js';
import { explainPlan } from '../../src/plan/explain.js';
import { load, runAll, type AnyOptions, type AnyRow } from './support/modules.js';
import { randomOrdered } from './support/random-ordered.js';

const TABLE = 'CREATE TABLE t (k STRING, v INT, ts TIMESTAMP(3), pt AS PROCTIME(), WATERMARK FOR ts AS ts);\n';
const BATCH = "SET 'execution.runtime-mode' = 'batch';\n";

const valuesOf = (rows: AnyRow[]) => rows.map((row) => Object.values(row).join());
const planOf = (sql: string) => planText(TABLE + sql, resolveOptions({}));
const messagesOf = (sql: string) => planOf(sql).diagnostics.map(({ severity, message }) => `${severity}: ${message}`);

/** The row of each value comes a second after the last. */
function run(sql: string, values: (number | null)[], options?: AnyOptions): string[] {
  const rows = values.map((v, index): [string, AnyRow] => ['t', { k: 'a', v, ts: (index + 1) * 1000 }]);
  return valuesOf(runAll(load(TABLE + sql), rows, options));
}

/** Pushes each value at its time by the clock. With no value, the clock only moves. */
function runByClock(sql: string, steps: [time: number, value?: number][]): string[] {
  let now = 0;
  const results: AnyRow[] = [];
  const pipeline = load(TABLE + sql).createPipeline({ now: () => now, onResult: (row) => results.push(row) });
  for (const [time, v] of steps) {
    now = time;
    if (v === undefined) pipeline.tick();
    else pipeline.push('t', { k: 'a', v, ts: time });
  }
  return valuesOf(results);
}

const matching = (clauses: string, order = 'ts') =>
  `SELECT * FROM t MATCH_RECOGNIZE (ORDER BY ${order} MEASURES FIRST(v) AS head, LAST(v) AS tail ${clauses})`;

test.each(randomOrdered(2, 12).map((query, index) => [index, query] as const))(
  'random query %d gives the same rows in the same order when it is restored at every third row',
  (_, { sql, rows }) => {
    const module = load(sql);
    const input = rows.slice(0, 75).map((row): [string, AnyRow] => ['events', row]);
    const results: AnyRow[] = [];
    const options = { now: () => 1, onResult: (row: AnyRow) => results.push(row) };
    let pipeline = module.createPipeline(options);
    input.forEach(([table, row], index) => {
      if (index % 3 === 0)
        pipeline = module.createPipeline({ ...options, restore: JSON.parse(JSON.stringify(pipeline.snapshot())) });
      pipeline.push(table, row);
    });
    pipeline.end();
    expect(results.length).toBeGreaterThan(0);
    expect(results).toEqual(runAll(module, input, options));
  },
);

describe('by the clock', () => {
  test('a RANGE takes the rows of one millisecond together, once it has passed', () => {
    const sql = "SELECT v, SUM(v) OVER (ORDER BY pt RANGE INTERVAL '1' SECOND PRECEDING) FROM t";
    const steps: [number, number?][] = [
      [10, 1],
      [10, 2],
      [1010, 4],
      [1011, 8],
      [9000, 16],
    ];
    expect(runByClock(sql, steps)).toEqual(['1,3', '2,3', '4,7', '8,12']);
    expect(runByClock(sql, [...steps, [9001]]).at(-1)).toBe('16,16');
  });

  test('the time to live forgets an idle key', () => {
    const sql = "SET 'table.exec.state.ttl' = '1 s'; SELECT SUM(v) OVER (PARTITION BY k ORDER BY pt) FROM t";
    expect(
      runByClock(sql, [
        [0, 1],
        [900, 2],
        [1800, 4],
        [2800, 8],
      ]),
    ).toEqual(['1', '3', '7', '8']);
  });

  test('WITHIN ends an attempt', () => {
    const sql = matching("PATTERN (A B) WITHIN INTERVAL '1' SECOND DEFINE A AS TRUE", 'pt');
    expect(
      runByClock(sql, [
        [0, 1],
        [999, 2],
        [1999, 3],
        [2000, 4],
      ]),
    ).toEqual(['1,2', '3,4']);
  });
});

test.each([
  'SELECT SUM(v) OVER (ORDER BY ts), LAG(v, 3) OVER (ORDER BY ts) FROM t',
  'SELECT MIN(v) OVER (ORDER BY ts ROWS 5 PRECEDING) FROM t',
  "SELECT SUM(v) OVER (PARTITION BY v ORDER BY ts RANGE INTERVAL '5' SECOND PRECEDING) FROM t",
  "SELECT * FROM t MATCH_RECOGNIZE (PARTITION BY v ORDER BY ts MEASURES A.k AS k PATTERN (A B) WITHIN INTERVAL '5' SECOND DEFINE A AS TRUE)",
  matching('PATTERN (A B) DEFINE A AS TRUE'),
  'SELECT v FROM t ORDER BY ts',
])('the state stays small, and nothing warns of it: %s', (sql) => {
  const pipeline = load(TABLE + sql).createPipeline();
  for (let v = 1; v <= 3000; v++) pipeline.push('t', { k: 'a', v, ts: v * 1000 });
  expect(JSON.stringify(pipeline.snapshot()).length).toBeLessThan(6000);
  expect(messagesOf(sql)).toEqual([]);
});

test('a running total adds each row once, and a sliding frame takes it back once', () => {
  const calls = { add: 0, retract: 0 };
  const total = {
    create: () => 0,
    add: (sum: number, v: number) => (calls.add++, sum + v),
    retract: (sum: number, v: number) => (calls.retract++, sum - v),
    result: (sum: number) => sum,
  };
  const totals = (frame: string) =>
    run(`CREATE FUNCTION total AS 'T'; SELECT CAST(total(v) OVER (ORDER BY ts ${frame}) AS INT) FROM t`, [1, 2, 4, 8], {
      functions: { total },
    });
  expect(totals('')).toEqual(['1', '3', '7', '15']);
  expect(calls).toEqual({ add: 4, retract: 0 });
  expect(totals('ROWS 1 PRECEDING')).toEqual(['1', '3', '6', '12']);
  expect(calls).toEqual({ add: 8, retract: 2 });
});

test('in batch mode a RANGE measures on a timestamp, and the frame of a NULL holds the NULLs', () => {
  const interval = "RANGE BETWEEN INTERVAL '1' SECOND PRECEDING AND CURRENT ROW";
  expect(run(`${BATCH}SELECT SUM(v) OVER (ORDER BY ts DESC ${interval}) FROM t`, [1, 2, 4])).toEqual(['4', '6', '3']);
  const before = `${BATCH}SELECT v, COUNT(*) OVER (ORDER BY v RANGE BETWEEN 3 PRECEDING AND 1 PRECEDING) FROM t`;
  expect(run(before, [null, 1, 2, null])).toEqual([',2', ',2', '1,0', '2,1']);
});

test('a row whose argument fails leaves the frame as it was', () => {
  const results: AnyRow[] = [];
  const module = load(`${TABLE}SELECT SUM(CAST(k AS INT)) OVER (ORDER BY ts) FROM t`);
  const pipeline = module.createPipeline({ onResult: (row) => results.push(row) });
  pipeline.push('t', { k: '1', ts: 1 });
  expect(() => pipeline.push('t', { k: 'x', ts: 2 })).toThrow(module.RowError);
  pipeline.push('t', { k: '2', ts: 3 });
  expect(valuesOf(results)).toEqual(['1', '3']);
});

test.each([
  ['TO FIRST A PATTERN (A B) DEFINE A AS TRUE', 'leads back'],
  ['TO B PATTERN (A B? C) DEFINE B AS FALSE', 'has no row'],
])('as on Flink, the job fails at SKIP %s', (clauses, message) => {
  expect(() => run(matching(`AFTER MATCH SKIP ${clauses}`), [1, 2, 3])).toThrow(message);
});

test("a variable's name stays text", () => {
  const name = "`*/ '); throw 1; //`";
  expect(run(matching(`PATTERN ((${name}){2} B) DEFINE ${name} AS ${name}.v < 3`), [1, 2, 3, 4])).toEqual(['1,3']);
});

test.each([
  ['SELECT SUM(v) OVER (PARTITION BY k ORDER BY ts) FROM t', 'one group for each key, which grows for ever'],
  ['SELECT SUM(v) OVER (ORDER BY ts ROWS 2 PRECEDING) FROM t', 'at most 3 rows, which is bounded'],
  [matching('PATTERN (A+ B) DEFINE A AS v > 0'), 'the rows of unfinished matches, which grows for ever'],
])('explain tells the state of %s', (sql, state) => {
  const { plan } = planOf(sql);
  expect(plan && explainPlan(plan).join('\n')).toContain(`state: ${state}`);
});

test.each([
  ['SELECT SUM(v) OVER (ORDER BY v) FROM t', 'one time attribute'],
  ['SELECT SUM(v) OVER (ORDER BY ts DESC) FROM t', 'one time attribute'],
  ['SELECT SUM(v) OVER (ORDER BY ts ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING) FROM t', 'end at CURRENT ROW'],
  ['SELECT SUM(v) OVER (ORDER BY ts ROWS CURRENT ROW) FROM t', 'start at a row'],
  ['SELECT SUM(v) OVER (ORDER BY ts), ROW_NUMBER() OVER (ORDER BY ts) FROM t', 'one window'],
  ['SELECT SUM(v) OVER nowhere FROM t', 'nowhere'],
  ['SELECT LAG(v) OVER (ORDER BY ts ROWS 2 PRECEDING) FROM t', 'ROWS or RANGE'],
  ['SELECT LAG(v, v) OVER (ORDER BY ts) FROM t', 'whole number'],
  ['SELECT CURRENT_WATERMARK(ts), SUM(v) OVER (ORDER BY ts) FROM t', 'beside OVER'],
  ['SELECT LEAD(v) OVER (ORDER BY ts) FROM t', 'stream'],
  ['SELECT RANK() OVER (ORDER BY ts) FROM t', 'stream'],
  ['SELECT SUM(v) FILTER (WHERE v > 0) OVER (ORDER BY ts) FROM t', 'FILTER'],
  ['SELECT SUM(v) OVER (ORDER BY ts) FROM (SELECT * FROM t ORDER BY v LIMIT 3)', 'updat'],
  [`${BATCH}SELECT COUNT(DISTINCT v) OVER () FROM t`, 'DISTINCT'],
  ['SELECT v FROM t ORDER BY ts DESC', 'time'],
  [matching('PATTERN (A) DEFINE A AS TRUE', 'v'), 'time attribute'],
  [matching('ALL ROWS PER MATCH PATTERN (A) DEFINE A AS TRUE'), 'ALL ROWS'],
  [matching('PATTERN (A B+) DEFINE A AS TRUE'), 'greedy'],
  [matching('PATTERN (A+ B? C) DEFINE A AS TRUE'), 'after a greedy'],
  [matching('PATTERN (A*?) DEFINE A AS TRUE'), 'no row'],
  [matching('PATTERN (A B?? C) DEFINE A AS TRUE'), 'reluctant'],
  [matching('PATTERN (A B{,2} C) DEFINE A AS TRUE'), 'lower count'],
  [matching('PATTERN (A{20000}) DEFINE A AS TRUE'), 'limit'],
  [matching('PATTERN (A | B) DEFINE A AS TRUE'), 'alternatives'],
  [matching('PATTERN ((A B)+ C) DEFINE A AS TRUE'), 'one variable'],
  [matching('PATTERN (A B A) DEFINE A AS TRUE'), 'twice'],
  [matching('AFTER MATCH SKIP TO Z PATTERN (A B) DEFINE A AS TRUE'), 'no variable'],
  [matching('PATTERN (A B) DEFINE B AS B.v > PREV(B.v)'), 'PREV'],
  [matching('PATTERN (A B) DEFINE B AS SUM(A.v + B.v) > 0'), 'one variable'],
  [matching('PATTERN (A B) DEFINE B AS t.v > 0'), 'no variable'],
])('%s is refused', (sql, words) => {
  expect(messagesOf(sql)).toContainEqual(expect.stringMatching(new RegExp(`^error: .*${words}`)));
});

test.each([
  ['SELECT LAG(v, 1, 0) OVER (ORDER BY ts) FROM t', 'such as -1'],
  ['SELECT ROW_NUMBER() OVER (ORDER BY v) FROM t', 'no filter limits'],
  [`${BATCH}SELECT SUM(v) OVER (ORDER BY v RANGE BETWEEN 1 FOLLOWING AND 2 FOLLOWING) FROM t`, 'sort key is NULL'],
  [BATCH + matching('PATTERN (A) DEFINE A AS TRUE'), 'may ignore'],
  [matching('PATTERN (^ A) DEFINE A AS TRUE'), 'ignores'],
  [matching('PATTERN (A) DEFINE B AS TRUE'), 'does nothing'],
])('%s runs with a warning', (sql, words) => {
  expect(messagesOf(sql)).toContainEqual(expect.stringMatching(new RegExp(`^warning: .*${words}`)));
});
