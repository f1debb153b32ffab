import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { asText, comparable } from '../pipelines/support/comparison.js';
import { load, runAll } from '../pipelines/support/modules.js';
import { DATA_PATH, randomOrdered } from '../pipelines/support/random-ordered.js';
import { folderWith } from '../support/command.js';
import { resultOf, statementsOf } from './support/answer.js';
import { describeEachFlink } from './support/each-flink.js';
import { withSession } from './support/gateway-session.js';

/** For a longer hunt: DIFFERENTIAL_SEED=7 DIFFERENTIAL_RUNS=500. */
const queries = randomOrdered(Number(process.env.DIFFERENTIAL_SEED ?? 1), Number(process.env.DIFFERENTIAL_RUNS ?? 12));

describeEachFlink((flink) => {
  // Before 2.3, a pattern in batch mode takes its rows in no fixed order.
  const repeatable = queries.filter(({ sql }) => flink.version.startsWith('2.3') || !/'batch'.*MATCH_/s.test(sql));
  test.each(
    repeatable.map((query) => [statementsOf(query.sql).slice(1).join('; ').replace(/\s+/g, ' '), query] as const),
  )('random query, disordered rows: %s', async (_, { sql, rows }) => {
    const folder = folderWith({ [DATA_PATH]: rows.map((row) => `${JSON.stringify(row)}\n`).join('') });
    const statements = statementsOf(sql.replace(DATA_PATH, join(folder, DATA_PATH)));
    const { columns, rows: expected = [] } = await withSession(flink.url(), async (execute) => {
      for (const statement of statements.slice(0, -1)) await execute(statement);
      return resultOf(statements.at(-1) ?? '', execute);
    });
    const module = load(sql, { flink: flink.version });
    const results = runAll(
      module,
      rows.map((row) => ['events', row]),
    );
    expect(module.columns.map(([name, type]) => [name, type.replace(/<.*/, '')])).toEqual(columns);
    expect(asText(results, columns)).toEqual(comparable(expected, columns));
  });
});
