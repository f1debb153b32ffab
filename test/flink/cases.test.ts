import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { compile, type CompileOptions } from '../../src/index.js';
import { named, readCases, UPDATING, type Case } from '../support/cases.js';
import type { Answer } from './support/answer.js';
import { countPlainAggregates, expectSameAnswer } from './support/comparison.js';
import { describeEachFlink, type Flink } from './support/each-flink.js';
import { FlinkError } from './support/gateway-session.js';

const migrations = readCases('migrate');
const groupings = readCases('grouping');

async function recordedAnswer(example: Case, flink: Flink): Promise<Answer> {
  if (UPDATING && !example.read('flink.json')) {
    const { columns, appendOnly, rows = [] } = await flink.answer(example.read('reference.sql') ?? example.input);
    const head = JSON.stringify({ columns, appendOnly }).slice(0, -1);
    const body = example.planOnly ? '' : `,"rows":[\n${rows.map((row) => JSON.stringify(row)).join(',\n')}\n]`;
    writeFileSync(join(example.folder, 'flink.json'), `${head}${body}}\n`);
  }
  return JSON.parse(example.read('flink.json') ?? 'null');
}

function outputsOf({ input, options }: Case, flink: Flink, forms: CompileOptions[]): Set<string> {
  return new Set(forms.map((form) => compile(input, { flink: flink.version, ...options, ...form }).output));
}

describeEachFlink((flink) => {
  describe('a migrated script gives the recorded answer', () => {
    test.each(named(migrations))('%s', async (_, example) => {
      const recorded = await recordedAnswer(example, flink);
      // Without its schema, what a case is left for may not show.
      for (const output of outputsOf(example, flink, example.mayBeLeft ? [{}] : [{}, { schema: undefined }])) {
        const outcome = await flink.answer(output);
        expectSameAnswer(outcome, recorded, example.planOnly);
        if (example.mayBeLeft) continue;
        expect(outcome.operators).not.toContain('GroupWindowAggregate');
        // A regrouping above a seal stays the plain aggregate that it was.
        const plainIn = ({ operators }: typeof outcome) => operators.filter((name) => name === 'GroupAggregate').length;
        if (plainIn(outcome)) expect(plainIn(outcome)).toBe(plainIn(await flink.answer(example.input)));
      }
    });
  });

  describe('each form of grouping gives the recorded answer', () => {
    test.each(named(groupings))('%s', async (_, example) => {
      const recorded = await recordedAnswer(example, flink);
      const forms: CompileOptions[] = [
        { grouping: 'keep' },
        { grouping: 'sets' },
        { grouping: 'union' },
        { grouping: 'union', schema: undefined },
      ];
      for (const output of outputsOf(example, flink, forms))
        expectSameAnswer(await flink.answer(output), recorded, example.planOnly);
    });
  });

  describe('the obvious rewrite is refused, or gives another answer', () => {
    test.each(named([...migrations, ...groupings].filter((example) => example.read('naive.sql'))))(
      '%s',
      async (_, example) => {
        const recorded = await recordedAnswer(example, flink);
        const outcome = await flink.answer(example.read('naive.sql') ?? '').catch((error) => {
          if (error instanceof FlinkError) return undefined;
          throw error;
        });
        if (!outcome || countPlainAggregates(outcome) > 0) return;
        expect(() => expectSameAnswer(outcome, recorded, example.planOnly)).toThrow();
      },
    );
  });
});
