import { describe, expect, test } from '@jest/globals';
import { load, runAll, runChanges, runDelivered, type AnyRow } from './support/modules.js';

const words = (...all: string[]): [string, AnyRow][] => all.map((word) => ['words', { word }]);
const COUNTS = `CREATE TABLE words (word STRING); SELECT word, CAST(COUNT(*) AS INT) AS n FROM words GROUP BY word;`;

describe('an output that updates', () => {
  test('delivers a new row and a retraction under different names', () => {
    expect(runDelivered(load(COUNTS), words('a', 'a')).map(([change]) => change)).toEqual([
      { $kind: 'INSERT', added: { word: 'a', n: 1 } },
      { $kind: 'UPDATE_BEFORE', removed: { word: 'a', n: 1 } },
      { $kind: 'UPDATE_AFTER', added: { word: 'a', n: 2 } },
    ]);
  });

  test('leaves one row for each group', () => {
    expect(runAll(load(COUNTS), words('a', 'b', 'a'))).toEqual([
      { word: 'b', n: 1 },
      { word: 'a', n: 2 },
    ]);
  });

  test('takes back a group that no longer passes HAVING', () => {
    const module = load(COUNTS.replace(/;$/, ' HAVING COUNT(*) < 2;'));
    expect(runChanges(module, words('a', 'a')).map(({ $kind }) => $kind)).toEqual(['INSERT', 'UPDATE_BEFORE']);
  });
});

const stock = (options: string, more = '') =>
  `CREATE TABLE stock (id INT PRIMARY KEY NOT ENFORCED, qty INT NOT NULL, note STRING) WITH (${options});
   ${more} SELECT qty FROM stock;`;
const UPSERT = "'connector' = 'upsert-kafka'";
const toStock = (...rows: AnyRow[]): [string, AnyRow][] => rows.map((row) => ['stock', row]);
const brief = (changes: AnyRow[]) => changes.map(({ $kind, qty }) => `${$kind} ${qty}`);

describe('a table of changes', () => {
  test('takes each row with its kind, which is INSERT by default', () => {
    const input = toStock({ qty: 1 }, { $kind: 'DELETE', qty: 1 });
    expect(brief(runChanges(load(stock("'format' = 'canal-json'")), input))).toEqual(['INSERT 1', 'DELETE 1']);
  });

  const upserts = toStock(
    { id: 1, qty: 1 },
    { id: 2, qty: 5 },
    { id: 1, qty: 1, note: 'is not read' },
    { id: 1, qty: 2 },
    { $kind: 'DELETE', id: 3 },
    { $kind: 'DELETE', id: 1 },
  );
  const NORMALIZED = ['INSERT 1', 'INSERT 5', 'UPDATE_BEFORE 1', 'UPDATE_AFTER 2', 'DELETE 2'];

  test.each([0, 1, 2, 3, 4, 5])('an upsert replaces the row of its key, also with a snapshot after %i rows', (cut) => {
    const module = load(stock(UPSERT));
    const first = module.createPipeline();
    for (const [table, row] of upserts.slice(0, cut)) first.push(table, row);
    const restore = JSON.parse(JSON.stringify(first.snapshot()));
    const changes = [
      ...runChanges(module, upserts.slice(0, cut)),
      ...runChanges(module, upserts.slice(cut), { restore }),
    ];
    expect(brief(changes)).toEqual(NORMALIZED);
  });

  test('a change that comes twice counts once, if the session says that it may', () => {
    const module = load(stock("'format' = 'canal-json'", "SET 'table.exec.source.cdc-events-duplicate' = 'true';"));
    const update = toStock({ $kind: 'UPDATE_BEFORE', id: 1, qty: 1 }, { $kind: 'UPDATE_AFTER', id: 1, qty: 2 });
    expect(brief(runChanges(module, [...toStock({ id: 1, qty: 1 }), ...update, ...update]))).toEqual([
      'INSERT 1',
      'UPDATE_BEFORE 1',
      'UPDATE_AFTER 2',
    ]);
  });

  test('a bad upsert leaves the row of its key alone', () => {
    const changes: AnyRow[] = [];
    const sql = `CREATE TABLE stock (id INT PRIMARY KEY NOT ENFORCED, qty INT, share AS 6 / qty) WITH (${UPSERT});
      SELECT share FROM stock;`;
    const pipeline = load(sql).createPipeline({ onResult: (change) => changes.push(change) });
    pipeline.push('stock', { id: 1, qty: 2 });
    expect(() => pipeline.push('stock', { id: 1, qty: 0 })).toThrow(/zero/);
    pipeline.push('stock', { $kind: 'DELETE', id: 1 });
    expect(changes.at(-1)).toEqual({ $kind: 'DELETE', removed: { share: 3 } });
  });

  test.each([
    [UPSERT, { $kind: 'delete', id: 1 }, '$kind must be one of'],
    [UPSERT, { $kind: 'INSERT', added: { id: 1, qty: 1 } }, 'a change that a module delivered'],
    ["'connector' = 'kafka'", { $kind: 'DELETE', id: 1, qty: 1 }, 'stock only appends'],
  ])('with %s refuses %j', (options, row, message) => {
    expect(() => runAll(load(stock(options)), toStock(row))).toThrow(message);
  });

  test.each([
    [stock(UPSERT).replace('PRIMARY KEY NOT ENFORCED', ''), 'stock is read by its key, and has none'],
    [stock(UPSERT, "SET 'execution.runtime-mode' = 'batch';"), 'not read in batch mode'],
  ])('is refused where it has no meaning', (sql, message) => {
    expect(() => load(sql)).toThrow(message);
  });
});
