import { describe, expect, test } from '@jest/globals';
import { compile } from '../../src/index.js';
import { named, readCases, SCHEMA } from '../support/cases.js';
import { describeEachFlink } from './support/each-flink.js';
import { FlinkError } from './support/gateway-session.js';

const messages = readCases('messages');
const refused = messages.filter(({ input, options }) =>
  compile(input, options).diagnostics.some(
    ({ rule, severity }) => (severity === 'error' && rule !== 'limit') || rule === 'odd-space',
  ),
);

describeEachFlink((flink) => {
  const warns = (rule: string, sql: string) =>
    compile(sql, { schema: SCHEMA, flink: flink.version }).diagnostics.some((found) => found.rule === rule);
  const total = async (sql: string) => (await flink.answer(sql)).rows?.reduce((sum, [count]) => sum + Number(count), 0);

  describe('Flink refuses what is reported as an error', () => {
    test.each(named(refused))('%s', async (_, { input }) => {
      await expect(flink.answer(input)).rejects.toThrow(FlinkError);
    });
  });

  test('an offset is warned about exactly when it loses rows', async () => {
    const sql = `SELECT COUNT(*) FROM TABLE(TUMBLE(TABLE clicks, DESCRIPTOR(ts), INTERVAL '1' MINUTE, INTERVAL '-7' SECOND))
      GROUP BY window_start, window_end`;
    expect((await total(sql)) !== 40).toBe(warns('window-offset', sql));
  });

  test.each([
    ['Asia/Kolkata', "'2' HOUR"],
    ['Asia/Kolkata', "'30' MINUTE"],
    ['Asia/Tokyo', "'6' HOUR"],
    ['Asia/Tokyo', "'3' HOUR"],
    ['America/Phoenix', "'1' DAY"],
    ['Europe/Berlin', "'1' DAY"],
    ['Australia/Adelaide', "'1' DAY"],
    ['UTC', "'1' DAY"],
  ])('in %s, windows of %s are warned about exactly when they lose rows', async (zone, size) => {
    const sql = `SET 'table.local-time-zone' = '${zone}';
      SELECT COUNT(*) FROM TABLE(TUMBLE(TABLE meters, DESCRIPTOR(ts), INTERVAL ${size})) GROUP BY window_start, window_end`;
    expect((await total(sql)) !== 220).toBe(warns('window-time-zone', sql));
  });

  test('a bare UNION ALL as the argument loses its second branch', async () => {
    const [{ input }] = messages.filter(({ name }) => name === 'tvf-over-bare-union');
    expect([await total(input), warns('window-input', input)]).toEqual([40, true]);
  });

  test('one bound in GROUP BY emits updates', async () => {
    const [{ input }] = messages.filter(({ name }) => name === 'one-bound');
    expect([(await flink.answer(input)).appendOnly, warns('group-by-both-bounds', input)]).toEqual([false, true]);
  });

  test('a repeated set is refused or gives other rows than its UNION ALL, which is warned about', async () => {
    const sql = 'SELECT region, COUNT(*) FROM orders GROUP BY GROUPING SETS ((region), (), ())';
    const union = await flink.answer(compile(sql, { grouping: 'union' }).output);
    expect(union.rows?.filter(([, count]) => count === '90')).toHaveLength(2);
    const original = await flink.answer(sql).catch((error) => {
      if (!(error instanceof FlinkError)) throw error;
    });
    expect(original?.rows).not.toEqual(union.rows);
    expect(warns('repeated-grouping-set', sql)).toBe(true);
  });
});
