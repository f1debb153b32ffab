import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { asText, comparable } from '../pipelines/support/comparison.js';
import { interleave, load, runAll } from '../pipelines/support/modules.js';
import { asDebezium, randomVersions, TEMPORAL_JOINS, versionTables } from '../pipelines/support/random-versions.js';
import { folderWith } from '../support/command.js';
import { describeEachFlink } from './support/each-flink.js';

const samples = fc.sample(randomVersions, {
  seed: Number(process.env.DIFFERENTIAL_SEED ?? 1),
  numRuns: TEMPORAL_JOINS.length,
});

describeEachFlink((flink) => {
  test.each(TEMPORAL_JOINS.map((query, index) => [query, samples[index]] as const))(
    'random rows: %s',
    async (query, tables) => {
      const files = Object.entries({ ...tables, changes: asDebezium(tables.changes) }).map(([name, rows]) => [
        `${name}.jsonl`,
        rows.map((row) => `${JSON.stringify(row)}\n`).join(''),
      ]);
      const sql = `${versionTables(folderWith(Object.fromEntries(files)))}${query};\n`;
      const { columns, rows = [], appendOnly } = await flink.answer(sql);
      const module = load(sql, { flink: flink.version });
      const input = interleave(Object.fromEntries(module.tables.map((name) => [name, tables[name]])));
      expect(module.columns).toEqual(columns);
      expect(module.updating.length === 0).toBe(appendOnly);
      expect(rows.length).toBeGreaterThan(3);
      expect(asText(runAll(module, input), columns)).toEqual(comparable(rows, columns));
    },
  );
});
