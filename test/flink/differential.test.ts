import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { compile, type CompileOptions } from '../../src/index.js';
import { SCHEMA } from '../support/cases.js';
import { groupingQuery, groupWindowQuery, type RandomQuery } from '../support/random-queries.js';
import { countPlainAggregates, expectSameAnswer } from './support/comparison.js';
import { describeEachFlink } from './support/each-flink.js';
import { FlinkError } from './support/gateway-session.js';

/** For a longer hunt: DIFFERENTIAL_SEED=7 DIFFERENTIAL_RUNS=500. */
const seed = Number(process.env.DIFFERENTIAL_SEED ?? 1);
const numRuns = Number(process.env.DIFFERENTIAL_RUNS ?? 30);

describeEachFlink((flink) => {
  const compareAll = (kind: string, queries: RandomQuery[], forms: CompileOptions[]) => {
    const rewritten = queries.flatMap((query) => {
      const outputs = new Set(forms.map((form) => compile(query.sql, { flink: flink.version, ...form }).output));
      outputs.delete(query.sql);
      return outputs.size ? [{ ...query, outputs }] : [];
    });
    test(`most random ${kind} are rewritten`, () => expect(rewritten.length).toBeGreaterThan(queries.length / 2));
    const refused: string[] = [];
    test.each(rewritten)(`random ${kind}: $sql`, async ({ sql, outputs, planOnly }) => {
      const original = await flink.answer(sql).catch((error) => {
        if (!(error instanceof FlinkError)) throw error;
        refused.push(`${sql}: ${error.message}`);
      });
      // Flink fails on a few group windows, which leaves nothing to compare with.
      if (!original) return;
      for (const output of outputs) {
        const outcome = await flink.answer(output);
        expectSameAnswer(outcome, original, planOnly);
        if (!countPlainAggregates(original)) expect(countPlainAggregates(outcome)).toBe(0);
      }
    });
    test(`Flink itself refuses at most a tenth of the random ${kind}`, () =>
      expect(refused.slice(Math.ceil(rewritten.length / 10))).toEqual([]));
  };
  compareAll('group windows', fc.sample(groupWindowQuery, { seed, numRuns }), [{ schema: SCHEMA }, {}]);
  compareAll('grouping sets', fc.sample(groupingQuery, { seed, numRuns: Math.ceil(numRuns / 3) }), [
    { schema: SCHEMA },
    { schema: SCHEMA, grouping: 'union' },
    { grouping: 'union' },
  ]);
});
