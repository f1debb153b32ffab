import { describe, expect, test } from '@jest/globals';
import { EXAMPLE_SCHEMA } from '../../rules/engine/example-schema.js';
import { RULES } from '../../rules/index.js';
import { compile } from '../../src/index.js';
import { SCHEMA } from '../support/cases.js';
import { PLAIN_AGGREGATE_RULES, VERSIONED, WINDOW_PLANS, type Plan } from '../support/window-plans.js';
import { describeEachFlink } from './support/each-flink.js';
import { FlinkError, withSession } from './support/gateway-session.js';

/** Flink plans the bad examples of these. What they cost shows only in the rows, or not in Flink at all. */
const PLANNED = ['group-window', 'session-filter', 'window-input', 'window-offset', 'window-time-zone'];

/** Their examples are not whole statements for Flink, fail before anything is planned, or depend on the version. */
const NOT_TRIED = [
  'already-exists',
  'definition',
  'upsert-key',
  'flink-feature',
  'grouping-sets',
  'ignore-comment',
  'limit',
  'repeated-grouping-set',
];

describeEachFlink((flink) => {
  const planOf = (schema: string, sql: string): Promise<Plan> =>
    withSession(flink.url(), async (execute) => {
      const statements = `${schema}\n${sql}`.split(/;(?:\n|$)/).filter((statement) => statement.trim());
      const last = statements.pop();
      for (const statement of statements) await execute(statement);
      try {
        const plan = String((await execute(`EXPLAIN ${last}`)).rows[0].fields[0]);
        return /\bGroupAggregate\(/.test(plan) ? 'plain' : 'window';
      } catch (error) {
        if (error instanceof FlinkError) return 'refused';
        throw error;
      }
    });

  test.each(RULES.filter(({ id }) => !NOT_TRIED.includes(id)))(
    'the examples of $id are true',
    async ({ id, example }) => {
      const bad = PLAIN_AGGREGATE_RULES.includes(id) ? 'plain' : PLANNED.includes(id) ? 'window' : 'refused';
      expect([await planOf(EXAMPLE_SCHEMA, example.bad), await planOf(EXAMPLE_SCHEMA, example.good)]).toEqual([
        bad,
        'window',
      ]);
    },
  );

  describe('the plan is what the rules take it for', () => {
    test.each(WINDOW_PLANS.map(([sql, plan]) => ({ sql, plan })))('$plan: $sql', async ({ sql, plan }) => {
      expect(await planOf(SCHEMA, sql)).toBe(plan);
    });
  });

  test.each(VERSIONED)('%s is reported exactly if it is refused', async (sql) => {
    const { diagnostics } = compile(sql, { flink: flink.version });
    expect((await planOf(SCHEMA, sql)) === 'refused').toBe(diagnostics.length > 0);
  });
});
