import { expect, test } from '@jest/globals';
import { lintFile } from '../../src/compiler/lint/index.js';
import { resolveOptions } from '../../src/compiler/options.js';
import { EVER_RESERVED } from '../../src/syntax/reserved-words.js';
import { ACCEPTED, ACCEPTED_LATER, EXPLAINED, MENDED, withSources } from '../support/grammar-cases.js';
import { describeEachFlink } from './support/each-flink.js';
import { withRefusals } from './support/refusals.js';

describeEachFlink((flink) => {
  const refusedOf = (scripts: readonly string[]): Promise<string[]> =>
    withRefusals(flink.url(), async (refusalOf) => {
      const refused: string[] = [];
      for (const sql of scripts) if (await refusalOf(withSources(sql))) refused.push(sql);
      return refused;
    });
  const options = resolveOptions({ flink: flink.version });
  const reportedOf = (scripts: readonly string[]): string[] =>
    scripts.filter((sql) => lintFile('job.sql', withSources(sql), options).length);

  test('what is reported is refused', async () => {
    const scripts = [...MENDED.map(([, written]) => written), ...EXPLAINED.map(([written]) => written)];
    expect(await refusedOf(scripts)).toEqual(scripts);
  });

  test('what is fixed or clean is accepted', async () => {
    expect(await refusedOf([...MENDED.map(([, , fixed]) => fixed), ...ACCEPTED])).toEqual([]);
  });

  test('a word or a form is reported exactly where this version refuses it', async () => {
    const scripts = [...[...EVER_RESERVED].map((word) => `SELECT 1 AS ${word}`), ...ACCEPTED_LATER];
    expect(reportedOf(scripts)).toEqual(await refusedOf(scripts));
  });
});
