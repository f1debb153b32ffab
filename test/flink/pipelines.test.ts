import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { asText, comparable } from '../pipelines/support/comparison.js';
import { caseInput, load, runAll, type AnyRow } from '../pipelines/support/modules.js';
import { DATA_PATH, randomPipeline } from '../pipelines/support/random-pipelines.js';
import { named, readCases, SCHEMA, UPDATING } from '../support/cases.js';
import { folderWith } from '../support/command.js';
import { describeEachFlink } from './support/each-flink.js';

/** For a longer hunt: DIFFERENTIAL_SEED=7 DIFFERENTIAL_RUNS=500. */
const seed = Number(process.env.DIFFERENTIAL_SEED ?? 1);
const numRuns = Number(process.env.DIFFERENTIAL_RUNS ?? 60);

describeEachFlink((flink) => {
  const losesRowsWithOffset = !flink.version.startsWith('2.3');

  async function expectFlinksRows(sql: string, input: (module: ReturnType<typeof load>) => [string, AnyRow][]) {
    const { columns, appendOnly, rows = [] } = await flink.answer(sql);
    const module = load(sql, { schema: SCHEMA, flink: flink.version });
    expect(module.columns.map(([name, type]) => [name, type.replace(/<.*/, '')])).toEqual(columns);
    expect(asText(runAll(module, input(module)), columns)).toEqual(comparable(rows, columns));
    return { columns, appendOnly, rows };
  }

  const queries = fc
    .sample(randomPipeline, { seed, numRuns })
    .filter(({ hasOffset }) => !hasOffset || !losesRowsWithOffset);
  test.each(queries.map((query) => [query.sql.split(';\n')[1], query] as const))(
    'random query, disordered rows: %s',
    async (_, { sql, rows }) => {
      const folder = folderWith({ [DATA_PATH]: rows.map((row) => `${JSON.stringify(row)}\n`).join('') });
      await expectFlinksRows(sql.replace(DATA_PATH, join(folder, DATA_PATH)), () => rows.map((row) => ['events', row]));
    },
  );

  // The Node tests hold every case against its recorded rows. This records them, and shows that Flink still agrees.
  describe('a case gives the same rows on Flink and in a pipeline', () => {
    const cases = readCases('run')
      .filter(({ input }) => !(losesRowsWithOffset && /recorded on 2.3/.test(input)))
      // In a zone, the gateway writes an instant as its local time.
      .filter(({ input, read }) => !(input.includes('local-time-zone') && read('flink.json')?.includes('_LTZ')));
    test.each(named(cases))('%s', async (_, { input, folder, read }) => {
      const { columns, appendOnly, rows } = await expectFlinksRows(input, caseInput);
      if (!UPDATING || read('flink.json')) return;
      const lines = rows.map((row) => JSON.stringify(row)).join(',\n');
      writeFileSync(
        join(folder, 'flink.json'),
        `{"columns":${JSON.stringify(columns)},"appendOnly":${appendOnly},"rows":[\n${lines}\n]}\n`,
      );
    });
  });
});
