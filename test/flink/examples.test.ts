import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from '@jest/globals';
import { compile } from '../../src/index.js';
import { expectSameAnswer } from './support/comparison.js';
import { describeEachFlink } from './support/each-flink.js';

// The table is made temporary, so that it hides the cases' table of the same name.
const script = readFileSync('examples/revenue.sql', 'utf8')
  .replace('CREATE TABLE', 'CREATE TEMPORARY TABLE')
  .replace('orders.csv', resolve('examples/orders.csv'));

describeEachFlink((flink) => {
  test.each([1, 2])("query %i of the README's example gives the same rows", async (index) => {
    const upTo = (sql: string) =>
      `${sql
        .split(';\n')
        .slice(0, index + 1)
        .join(';\n')};\n`;
    const original = await flink.answer(upTo(script));
    const compiled = await flink.answer(upTo(compile(script).output));
    expect(original.rows?.length).toBeGreaterThan(3);
    expect(compiled.operators).not.toContain('GroupWindowAggregate');
    expectSameAnswer(compiled, original, false);
  });
});
