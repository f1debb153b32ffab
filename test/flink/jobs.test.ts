import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { asText, comparable } from '../pipelines/support/comparison.js';
import { load, runAll, type AnyRow } from '../pipelines/support/modules.js';
import { randomJob } from '../pipelines/support/random-jobs.js';
import { DATA_PATH } from '../pipelines/support/random-pipelines.js';
import { folderWith } from '../support/command.js';
import { describeEachFlink } from './support/each-flink.js';

/** For a longer hunt: DIFFERENTIAL_SEED=7 DIFFERENTIAL_RUNS=500. */
const seed = Number(process.env.DIFFERENTIAL_SEED ?? 1);
const numRuns = Number(process.env.DIFFERENTIAL_RUNS ?? 40);

describeEachFlink((flink) => {
  const jobs = fc.sample(randomJob, { seed: seed * 2 + Number(flink.version[0]), numRuns, unbiased: true });
  test.each(jobs.map((job) => [job.sql.replace(/CREATE TABLE[^;]*;|\n/g, ' '), job] as const))(
    'random job: %s',
    async (_, { sql, rows, hasOneSequence }) => {
      const folder = folderWith({ [DATA_PATH]: rows.map((row) => `${JSON.stringify(row)}\n`).join('') });
      const answer = await flink.answer(sql.replace(DATA_PATH, join(folder, DATA_PATH)));
      const { columns, changes = [] } = answer;
      const module = load(sql, { flink: flink.version });
      const input = rows.map((row): [string, AnyRow] => ['events', row]);
      expect(module.columns.map(([name, type]) => [name, type.replace(/<.*/, '')])).toEqual(columns);
      expect(asText(runAll(module, input), columns)).toEqual(comparable(answer.rows ?? [], columns));
      if (!hasOneSequence) return;

      const sent: unknown[] = [];
      const onResult = ({ $kind = 'INSERT', added, removed, ...row }: AnyRow) =>
        sent.push([$kind, ...asText([(added ?? removed ?? row) as AnyRow], columns)[0]]);
      const pipeline = module.createPipeline({ onResult });
      for (const [table, row] of input) pipeline.push(table, row);
      pipeline.end();
      const expected = changes.map(([kind, ...row]) => [kind, ...comparable([row], columns)[0]]);
      // Windows that fire at one watermark do so in no set order.
      const ordered = (list: unknown[]) =>
        /-fire|ORDER BY ts\)/.test(sql) ? list.map(String).sort() : list.map(String);
      expect(ordered(sent)).toEqual(ordered(expected));
    },
  );
});
