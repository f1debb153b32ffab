import { beforeAll, describe, expect, test } from '@jest/globals';
import { lintFile } from '../../src/compiler/lint/index.js';
import { resolveOptions } from '../../src/compiler/options.js';
import { BASES, mutantsOf } from '../mutants/mutants.js';
import { scoreOf, type Judged, type Score } from '../mutants/score.js';
import { describeEachFlink } from './support/each-flink.js';
import { withRefusals } from './support/refusals.js';

/** Of Flink's refusals, the share for which lint must have an error or a warning. Raise it as lint learns more. */
const LEAST_SHARE_FOUND = 0.98;

/** A smaller sample may fall short of that share by chance. */
const FULL_COUNT = 2000;

const SEED = process.env.MUTANT_SEED ?? 'a';
const COUNT = Number(process.env.MUTANT_COUNT ?? 200);
const MOST_MS_EACH = 3000;

describeEachFlink((flink) => {
  const options = resolveOptions({ flink: flink.version });

  test('Flink accepts every script that is mutated', () =>
    withRefusals(flink.url(), async (refusalOf) => {
      for (const base of BASES) expect([base, await refusalOf(base)]).toEqual([base, undefined]);
    }));

  describe(`${COUNT} mutants of the seed ${SEED}`, () => {
    let score: Score;
    beforeAll(async () => {
      const judged: Judged[] = [];
      await withRefusals(flink.url(), async (refusalOf) => {
        for (const mutant of mutantsOf(SEED, COUNT)) judged.push({ ...mutant, refusal: await refusalOf(mutant.sql) });
      });
      score = scoreOf(judged, (sql) => lintFile('job.sql', sql, options));
      const { found, missed } = score;
      process.stderr.write(
        `Flink ${flink.version} refused ${found.length + missed.length}; lint found ${found.length}\n`,
      );
    }, COUNT * MOST_MS_EACH);

    test('lint has no error where Flink accepts', () => {
      expect(score.falseAlarms.map(({ sql, findings }) => ({ sql, findings }))).toEqual([]);
    });

    test("lint finds its share of Flink's refusals", () => {
      const refused = score.found.length + score.missed.length;
      const standardError = Math.sqrt((LEAST_SHARE_FOUND * (1 - LEAST_SHARE_FOUND)) / refused);
      expect(score.shareFound).toBeGreaterThanOrEqual(LEAST_SHARE_FOUND - (COUNT < FULL_COUNT ? 2 * standardError : 0));
    });
  });
});
