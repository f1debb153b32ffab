import { describe, expect, test } from '@jest/globals';
import { compile } from '../../src/index.js';
import { PLAIN_AGGREGATE_RULES } from '../support/window-plans.js';
import { readPlanTests } from './support/plan-tests.js';

describe.each(['1.20.3', '2.3.0'])("the SQL of Flink %s's own plan tests", (flink) => {
  const planTests = readPlanTests(flink);

  test('is all read, and Flink planned none that is reported as an error', () => {
    expect(planTests.length).toBeGreaterThan(4000);
    const errors = planTests.flatMap(({ name, sql }) =>
      compile(sql, { flink, mode: name.startsWith('batch') ? 'batch' : 'streaming' })
        .diagnostics.filter(({ severity }) => severity === 'error')
        .map(({ message }) => `${name}: ${message}`),
    );
    // This test stops before the stage that refuses its step.
    expect(errors.filter((error) => !/testCumulate_GroupingSets.*not a multiple of its step/.test(error))).toEqual([]);
  });

  test.each(['sets', 'union'] as const)(
    'compiles with --grouping %s to SQL that is read again and stays as it is',
    (grouping) => {
      const options = { flink, grouping };
      const rewritten = planTests
        .map(({ sql }) => compile(sql, options).output)
        .filter((output, index) => output !== planTests[index].sql);
      expect(rewritten.length).toBeGreaterThan(100);
      for (const output of rewritten) {
        const again = compile(output, options);
        expect([again.output, again.diagnostics.filter(({ severity }) => severity === 'error')]).toEqual([output, []]);
      }
    },
  );

  test('is said to be a plain aggregate exactly where the recorded plan has one', () => {
    const aggregates = planTests.filter(
      ({ name, sql }) => name.startsWith('stream') && /DESCRIPTOR/i.test(sql) && /GROUP\s+BY/i.test(sql),
    );
    const isPlain = ({ plans }: { plans: string }) => /\b(Global)?GroupAggregate\(/.test(plans);
    const isReported = ({ sql }: { sql: string }) =>
      compile(sql, { flink }).diagnostics.some(({ rule }) => PLAIN_AGGREGATE_RULES.includes(rule));
    expect(aggregates.length).toBeGreaterThan(100);
    expect(aggregates.filter(isPlain).length).toBeGreaterThan(10);
    expect(aggregates.filter(isReported).map(({ name }) => name)).toEqual(
      aggregates.filter(isPlain).map(({ name }) => name),
    );
  });

  test('is not said to be refused', () => {
    const refusals = ['time-attribute', 'flink-feature', 'reserved-word', 'dialect'];
    const alarms = planTests.flatMap(({ name, sql }) =>
      compile(sql, { flink, mode: name.startsWith('batch') ? 'batch' : 'streaming' })
        .diagnostics.filter(({ rule }) => refusals.includes(rule))
        .map(({ message }) => `${name}: ${message}`),
    );
    expect(alarms).toEqual([]);
  });

  test('has no group window that is passed over in silence', () => {
    const windowed = planTests.filter(
      ({ sql, plans }) =>
        /GROUP BY[^]*(TUMBLE|HOP|SESSION)\s*\(\s*(?!TABLE|DATA|\()/i.test(sql) && /\$(TUMBLE|HOP|SESSION)/.test(plans),
    );
    expect(windowed.length).toBeGreaterThan(100);
    const silent = windowed.filter(({ sql }) => {
      const { output, diagnostics } = compile(sql, { flink });
      return output === sql && diagnostics.every(({ rule }) => rule === 'unknown-function');
    });
    expect(silent.map(({ name }) => name)).toEqual([]);
  });
});
