import { expect, test } from '@jest/globals';
import { verdictsOn } from '../support/statement-verdicts.js';
import { describeEachFlink } from './support/each-flink.js';
import { withRefusals } from './support/refusals.js';

describeEachFlink((flink) => {
  test('Flink refuses exactly the statements that lint has an error for', () =>
    withRefusals(flink.url(), async (refusalOf) => {
      const disputed: { sql: string; rule: string | null; refusal?: string }[] = [];
      for (const { sql, script, rule } of verdictsOn(flink.version)) {
        const refusal = await refusalOf(script);
        if ((refusal === undefined) !== (rule === null)) disputed.push({ sql, rule, refusal });
      }
      expect(disputed).toEqual([]);
    }));
});
