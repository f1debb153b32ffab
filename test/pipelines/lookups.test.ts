import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { resolveOptions } from '../../src/compiler/options.js';
import { planText } from '../../src/compiler/plan-text.js';
import { folderWith, wsqlc } from '../support/command.js';
import { lookup, LOOKUP_SCRIPTS as SCRIPTS, LOOKUP_TABLES } from './support/lookup-scripts.js';
import { interleave, load, runAll, type AnyRow } from './support/modules.js';
import { randomVersions, TEMPORAL_JOINS, versionTables } from './support/random-versions.js';

const PEOPLE = [
  { id: 1, name: 'Ada', age: 36 },
  { id: 2, name: 'Bo', age: 9 },
];
const VISITS = [
  { id: 10, who: 1, note: 'ada', ts: 1000 },
  { id: 11, who: 2, note: 'a b', ts: 1500 },
  { id: 12, who: null, note: null, ts: 2000 },
  { id: 13, who: 3, note: '', ts: 5000 },
];
const rowsOf = (table: string, rows: AnyRow[]) => rows.map((row): [string, AnyRow] => [table, row]);
const visits = rowsOf('visits', VISITS);
const texts = (rows: AnyRow[]) => rows.map((row) => Object.values(row).join(' ').trim());
const people = ({ id }: { id: bigint }) => PEOPLE.find((person) => BigInt(person.id) === id);
const messagesOf = (sql: string) =>
  planText(sql, resolveOptions({}))
    .diagnostics.map(({ message }) => message)
    .join('\n');

function expectSameAfterEachRestore(sql: string, input: [string, AnyRow][], options = {}) {
  const module = load(sql);
  const results: AnyRow[] = [];
  const onResult = (row: AnyRow) => results.push(row);
  let pipeline = module.createPipeline({ ...options, onResult });
  for (const [table, row] of input) {
    pipeline.push(table, row);
    pipeline = module.createPipeline({ onResult, restore: JSON.parse(JSON.stringify(pipeline.snapshot())) });
  }
  pipeline.end();
  expect(results.length).toBeGreaterThan(0);
  expect(results).toEqual(runAll(module, input, options));
}

describe('a lookup join', () => {
  test.each([
    ['inner', ['10 Ada', '11 Bo']],
    ['ownTime', ['10 Ada', '11 Bo']],
    ['left', ['10 Ada', '11', '12', '13']],
    ['view', ['10 ADA', '11', '12', '13']],
    ['computedKey', ['10 36']],
    ['window', ['Ada 1', 'Bo 1']],
  ] as const)('gives the same rows from a table and from a function: %s', (name, expected) => {
    const module = load(SCRIPTS[name]);
    const input = [...rowsOf('people', PEOPLE), ...visits];
    expect(texts(runAll(module, input))).toEqual(expected);
    expect(texts(runAll(module, visits, { functions: { people } }))).toEqual(expected);
    expectSameAfterEachRestore(SCRIPTS[name], input);
  });

  test("holds no window open for the table's watermark", () => {
    const pipeline = load(SCRIPTS.window).createPipeline({ functions: { people } });
    for (const row of VISITS) pipeline.push('visits', row);
    expect(pipeline.counters.written).toBe(2);
  });

  test('sees a table of changes as it stands when the row comes', () => {
    const sql = SCRIPTS.inner.replace('NOT ENFORCED)', "NOT ENFORCED) WITH ('connector' = 'upsert-kafka')");
    const changes = [PEOPLE[0], { id: 1, name: 'Eve' }, { $kind: 'DELETE', id: 1 }];
    const input = interleave({ people: changes, visits: [VISITS[0], VISITS[0], VISITS[0]] });
    expect(texts(runAll(load(sql), input))).toEqual(['10 Ada', '10 Eve']);
    expectSameAfterEachRestore(sql, input);
  });

  test('lets VALUES wait for the table', () => {
    expect(texts(runAll(load(SCRIPTS.fromValues), rowsOf('people', PEOPLE)))).toEqual(['Ada', 'Bo']);
  });

  test.each([
    [() => Promise.resolve(PEOPLE[0]), 'cannot be async'],
    [() => ({ id: 1, name: 5 }), 'people()[].name'],
    [PEOPLE, 'only as a function'],
  ])('refuses a function that gives no rows (%#)', (supplied, message) => {
    expect(() => runAll(load(SCRIPTS.inner), visits, { functions: { people: supplied } })).toThrow(message);
  });

  test('reads its table whole in streamPipeline, however slow that is', async () => {
    async function* slowly() {
      await new Promise((resolve) => setTimeout(resolve, 120));
      yield* PEOPLE;
    }
    const rows: AnyRow[] = [];
    for await (const { row } of load(SCRIPTS.inner).streamPipeline({ visits: VISITS, people: slowly() }))
      rows.push(row);
    expect(texts(rows)).toEqual(['10 Ada', '11 Bo']);
  });

  test.each([
    ['--input', 'people=people.jsonl'],
    ['--functions', 'functions.mjs'],
  ])('takes its rows in run from %s', (...flag) => {
    const lines = (rows: AnyRow[]) => rows.map((row) => `${JSON.stringify(row)}\n`).join('');
    const cwd = folderWith({
      'job.sql': SCRIPTS.inner,
      'people.jsonl': lines(PEOPLE),
      'visits.jsonl': lines(VISITS.map((row) => ({ ...row, ts: '2026-01-01 00:00:00' }))),
      'functions.mjs': `export const people = ({ id }) => ${JSON.stringify(PEOPLE)}.filter((row) => row.id == id);`,
    });
    expect(wsqlc(['run', 'job.sql', '--input', 'visits=visits.jsonl', ...flag], { cwd })).toMatchObject({
      status: 0,
      stdout: '{"id":10,"name":"Ada"}\n{"id":11,"name":"Bo"}\n',
    });
  });
});

test('verify with no gateway fills a table before it is looked up', () => {
  const cwd = folderWith({ 'inner.sql': SCRIPTS.inner, 'none.sql': `${SCRIPTS.inner} WHERE p.id <> v.who` });
  const { status, stdout } = wsqlc(['verify', 'inner.sql', 'none.sql'], { cwd });
  expect(stdout).toContain('only the old query gives');
  expect(status).toBe(1);
});

describe('a temporal join', () => {
  const samples = fc.sample(randomVersions, { seed: 2, numRuns: TEMPORAL_JOINS.length });
  test.each(TEMPORAL_JOINS.map((query, index) => [query, samples[index]] as const))(
    'restores at any row, and does not depend on which table is read first: %s',
    (query, tables) => {
      const sql = versionTables('.') + query;
      const module = load(sql);
      const input = interleave(Object.fromEntries(module.tables.map((name) => [name, tables[name]])));
      const inTurn = module.tables.flatMap((name) => rowsOf(name, tables[name]));
      expect(texts(runAll(module, inTurn)).sort()).toEqual(texts(runAll(module, input)).sort());
      expectSameAfterEachRestore(sql, input);
    },
  );

  test('keeps few versions of a key that changes often', () => {
    const pipeline = load(versionTables('.') + TEMPORAL_JOINS[5]).createPipeline();
    for (let id = 1; id < 1000; id++) {
      pipeline.push('keyed', { k: 'a', rate: id, ts: id * 1000 });
      pipeline.push('probes', { k: 'a', id, ts: id * 1000 });
    }
    expect(pipeline.counters.written).toBe(989);
    expect(JSON.stringify(pipeline.snapshot()).length).toBeLessThan(4000);
  });
});

describe('a table function', () => {
  const split = (text: string | null) => text?.split(' ').filter(Boolean);
  function* sized(text: string | null) {
    for (const word of split(text) ?? []) yield [word, word.length];
  }

  test.each([
    ['listed', sized, ['10 ada 4', '11 a 2', '11 b 2', '12', '13']],
    ['single', split, ['10 ada', '11 a']],
    ['named', (text: string) => split(text)?.map((word) => ({ word })), ['10 ada', '11 a', '11 b']],
    ['alone', split, ['a', 'b']],
  ] as const)('gives its rows: %s', (name, words, expected) => {
    const input = name === 'alone' ? [] : visits;
    expect(texts(runAll(load(SCRIPTS[name]), input, { functions: { words } }))).toEqual(expected);
  });

  test.each([
    [() => 'text', 'iterable of rows'],
    [() => [['a']], 'an array of 2 values: word, size'],
    [() => [['a', 'b']], 'words()[].size'],
  ])('fails the row if it returns something else (%#)', (words, message) => {
    expect(() => runAll(load(SCRIPTS.listed), visits, { functions: { words } })).toThrow(message);
  });
});

describe('chance', () => {
  test('repeats under a seed, also across snapshots, and not without one', () => {
    const run = (seed?: number) => runAll(load(SCRIPTS.chance), visits, { seed });
    expect(run(5)).toEqual(run(5));
    expect(new Set([run(5), run(6), run(), run()].flat().map(({ id }) => id)).size).toBe(16);
    for (const { id } of run()) expect(id).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
    expectSameAfterEachRestore(SCRIPTS.chance, visits, { seed: 5 });
  });

  test('is drawn once for a row that a later step repeats', () => {
    const sql = `${LOOKUP_TABLES}SELECT u FROM (SELECT UUID() AS u, ARRAY[1, 2] AS a FROM visits) CROSS JOIN UNNEST(a) AS t (n)`;
    expect(new Set(texts(runAll(load(sql), visits))).size).toBe(VISITS.length);
  });

  test.each([
    ['SELECT who, COUNT(*) + RAND() FROM visits GROUP BY who', true],
    ['SELECT who, NOW() FROM visits GROUP BY who', true],
    ['SELECT who, MAX(RAND()), MAX(NOW()) FROM visits GROUP BY who', false],
  ])('over updating rows gets a warning: %s', (query, warns) => {
    expect(messagesOf(LOOKUP_TABLES + query).includes('a retraction may not match')).toBe(warns);
  });
});

describe('a script with no table', () => {
  const expected = ['2 1970-01-01T00:00:01.000Z', '3'];

  test('gives its rows once, wherever it is restored', () => {
    const module = load(SCRIPTS.constants);
    const pipeline = module.createPipeline();
    expect(texts(runAll(module, [], { now: () => 1000, restore: pipeline.snapshot() }))).toEqual(expected);
    pipeline.tick();
    expect(runAll(module, [], { restore: pipeline.snapshot() })).toEqual([]);
  });

  test('runs in streamPipeline and in run', async () => {
    const rows: AnyRow[] = [];
    for await (const { row } of load(SCRIPTS.constants).streamPipeline({}, { now: () => 1000 })) rows.push(row);
    expect(texts(rows)).toEqual(expected);
    expect(wsqlc(['run', '-'], { input: 'SELECT 6 * 7 AS answer' }).stdout).toBe('{"answer":42}\n');
  });
});

test.each(
  [
    [lookup('FULL JOIN'), 'must be inner or left'],
    [lookup('JOIN').replace('OF v.pt', 'OF v.ts'), 'it has no event time'],
    [lookup('JOIN').replace('OF v.pt', 'OF v.id'), 'takes a time attribute of the left side'],
    [lookup('JOIN', 'v.id', 'visits'), 'visits is looked up, and its rows also'],
    [
      `${LOOKUP_TABLES}SELECT id FROM people FOR SYSTEM_TIME AS OF TIMESTAMP '2026-01-01 00:00:00'`,
      'only on the right',
    ],
    [
      versionTables('.') + TEMPORAL_JOINS[0].replace('p.k = r.k', 'p.g = r.g'),
      "each column of the table's primary key",
    ],
    [versionTables('.') + TEMPORAL_JOINS[0].replace('latest', 'rates'), 'it has no primary key'],
    [SCRIPTS.listed.replace('ON TRUE', "ON word = 'a'"), 'ON TRUE'],
    [`${LOOKUP_TABLES}SELECT CURRENT_WATERMARK(pt) FROM visits`, 'takes an event-time attribute'],
    [`${LOOKUP_TABLES}SELECT id FROM visits ORDER BY ts DESC`, 'only by ascending time'],
    [`${LOOKUP_TABLES}ALTER TABLE visits DROP ts; SELECT id FROM visits`, 'the watermark reads the column ts'],
    [`${LOOKUP_TABLES}ALTER TABLE visits DROP note; SELECT note FROM visits`, 'unknown column note'],
    [`${LOOKUP_TABLES}ALTER TABLE visits ADD id INT; SELECT id FROM visits`, 'has a column id already'],
    [`${LOOKUP_TABLES}ALTER TABLE visits ADD WATERMARK FOR ts AS ts; SELECT id FROM visits`, 'has a watermark already'],
    [`${LOOKUP_TABLES}ALTER TABLE people RENAME name TO n; SELECT id FROM people`, 'loud reads the column name'],
    [`${LOOKUP_TABLES}ALTER TABLE people DROP id; SELECT age FROM people`, 'part of the primary key'],
    [`${LOOKUP_TABLES}ALTER TABLE people ADD COLUMNS (a INT); SELECT age FROM people`, 'this ALTER is not followed'],
    ['CREATE TEMPORARY TABLE t (a INT); ALTER TABLE t ADD b INT; SELECT a FROM t', 'is temporary'],
  ].map(([sql, message]) => [message, sql]),
)('is refused: %s', (message, sql) => {
  expect(() => load(sql)).toThrow(message);
});

test('a snapshot belongs to a table as it was altered, but for its options', () => {
  const script = (alter: string) => load(`${LOOKUP_TABLES}ALTER TABLE visits ${alter}; SELECT id FROM visits`);
  const restore = script("SET ('path' = 'a')").createPipeline().snapshot();
  expect(runAll(script("RESET ('path')"), visits, { restore })).toHaveLength(VISITS.length);
  expect(() => script('DROP WATERMARK').createPipeline({ restore })).toThrow('another query');
});
