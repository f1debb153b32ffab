import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { compile } from '../../src/index.js';
import { named, readCases, type Case } from '../support/cases.js';
import { asText, comparable } from './support/comparison.js';
import { caseInput, load, runAll, runDelivered, type AnyRow } from './support/modules.js';

/** Cases with rows that no pipeline gives, and the words with which each is refused. */
const REFUSED: Record<string, string> = {
  'batch-rowtime-in-seconds': 'rounds it',
  'over-session': 'grouping sets over a SESSION',
};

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
    if (rewritten !== example.input) expectRecordedRows(rewritten, example);
  });
});

test.each(named(withRows.filter(({ name }) => REFUSED[name])))('%s is refused', (name, { input, options }) => {
  expect(() => load(input, options)).toThrow(REFUSED[name]);
});

describe('restoring a snapshot at any rows gives the same results, in the same order', () => {
  test.each(named(runnable))('%s', (_, { input, options }) => {
    const module = load(input, options);
    const rows = caseInput(module);
    const uninterrupted = runDelivered(module, rows).map(([result]) => result);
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
