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
