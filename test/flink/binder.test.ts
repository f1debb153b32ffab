import { expect, test } from '@jest/globals';
import { ACCEPTED, CHANGES, REFUSED } from '../support/bound-scripts.js';
import { SCHEMA } from '../support/cases.js';
import { describeEachFlink } from './support/each-flink.js';
import { FlinkError, withSession } from './support/gateway-session.js';

describeEachFlink((flink) => {
  const verdictOn = (sql: string) =>
    withSession(flink.url(), async (execute) => {
      const statements = `${SCHEMA}\n${sql}`.split(/;(?:\n|$)/).filter((statement) => statement.trim());
      const last = statements.pop();
      try {
        for (const statement of statements) await execute(statement);
        const plan = String((await execute(`EXPLAIN CHANGELOG_MODE ${last}`)).rows[0].fields[0]);
        return /changelogMode=\[([\w,]+)\]/.exec(plan)?.[1] === 'I' ? 'appends' : 'updates';
      } catch (error) {
        if (error instanceof FlinkError) return 'refused';
        throw error;
      }
    });

  test.each(REFUSED.map(([sql]) => sql.replace('^', '')))('%s is refused', async (sql) => {
    expect(await verdictOn(sql)).toBe('refused');
  });

  test.each(ACCEPTED)('%s is accepted', async (sql) => {
    expect(await verdictOn(sql)).not.toBe('refused');
  });

  test.each(CHANGES.map(([sql, cause, before]) => ({ sql, cause, before })))(
    '$cause: $sql',
    async ({ sql, cause, before }) => {
      const updates = cause !== undefined && (!before || flink.version < before);
      expect(await verdictOn(sql)).toBe(updates ? 'updates' : 'appends');
    },
  );
});
