import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { compile } from '../../src/index.js';
import { named, readCases, type Case } from '../support/cases.js';
import { asText, comparable } from './support/comparison.js';
import { caseInput, load, runAll, type AnyRow } from './support/modules.js';

/** Cases with rows that need an operator with no window, and the words with which each is refused. */
const REFUSED: Record<string, string> = {
  'batch-order-by': 'ORDER BY and LIMIT',
  'batch-rowtime-in-seconds': 'rounds it',
  'batch-without-rows': 'has no window',
  'bounds-rolled-up': 'has no window',
  'distinct-on-one-bound': 'has no window',
  'regroup-on-one-bound': 'has no window',
  'in-where-subquery': 'has no window',
  'order-by-hidden-bound': 'ORDER BY and LIMIT',
  'outer-join-chain': 'has no window',
  'pattern-as-input': 'MATCH_RECOGNIZE',
  'regroup-on-padded-bounds': 'has no window',
  'rollup-order-by-same-names': 'ORDER BY and LIMIT',
  'rollup-over-random-cte': 'RAND',
  'over-session': 'grouping sets over a SESSION',
  'session-key-is-constant-through-join': 'VALUES',
  'under-except': 'EXCEPT',
  'updating-input': 'has no window',
};

/** Over sealed bounds, their Top-N has no window. */
const REFUSED_ONCE_REWRITTEN = ['migrate/session-top-n-above', 'migrate/top-n-above-with-variable-n'];

const groups = ['run', 'grouping', 'migrate'] as const;
const withRows = groups.flatMap((group) =>
  readCases(group)
    .filter(({ planOnly }) => !planOnly)
    .map((example) => ({ ...example, group })),
);
const runnable = withRows
  .filter(({ name }) => !REFUSED[name])
  .map((example) => ({ ...example, name: `${example.group}/${example.name}` }));

function expectRecordedRows(sql: string, { options, read }: Case) {
  const { columns, rows } = JSON.parse(read('flink.json') ?? '');
  const module = load(sql, options);
  expect(module.columns).toEqual(columns);
  expect(asText(runAll(module, caseInput(module)), columns)).toEqual(comparable(rows, columns));
}

describe("a generated module gives Flink's rows", () => {
  test.each(named(runnable))('%s', (_, example) => {
    expectRecordedRows(example.input, example);
    const rewritten = compile(example.input, { ...example.options, grouping: 'union' }).output;
    if (REFUSED_ONCE_REWRITTEN.includes(example.name))
      expect(() => load(rewritten, example.options)).toThrow('has no window');
    else if (rewritten !== example.input) expectRecordedRows(rewritten, example);
  });
});

test.each(named(withRows.filter(({ name }) => REFUSED[name])))('%s is refused', (name, { input, options }) => {
  expect(() => load(input, options)).toThrow(REFUSED[name]);
});

describe('restoring a snapshot at any rows gives the same results, in the same order', () => {
  test.each(named(runnable))('%s', (_, { input, options }) => {
    const module = load(input, options);
    const rows = caseInput(module);
    const uninterrupted = runAll(module, rows);
    const property = fc.property(fc.uniqueArray(fc.nat(rows.length - 1), { minLength: 3, maxLength: 12 }), (stops) => {
      const results: AnyRow[] = [];
      const onResult = (row: AnyRow) => results.push(row);
      let pipeline = module.createPipeline({ onResult });
      rows.forEach(([table, row], index) => {
        if (stops.includes(index))
          pipeline = module.createPipeline({ onResult, restore: JSON.parse(JSON.stringify(pipeline.snapshot())) });
        pipeline.push(table, row);
      });
      pipeline.end();
      expect(results).toEqual(uninterrupted);
      expect(pipeline.counters).toMatchObject({ read: rows.length, written: results.length });
    });
    fc.assert(property, { seed: 1, numRuns: 3 });
  });
});
