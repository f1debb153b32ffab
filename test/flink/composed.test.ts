import { expect, test } from '@jest/globals';
import { compile } from '../../src/index.js';
import { hunt, shrunk } from './composed/hunt.js';
import { withObserver } from './composed/observation.js';
import { describeEachFlink } from './support/each-flink.js';

/** For a long hunt: COMPOSED_SEED=7 COMPOSED_PLANS=1500. A sixth of the queries are also run. */
const seed = Number(process.env.COMPOSED_SEED ?? 1);
const plans = Number(process.env.COMPOSED_PLANS ?? 60);
const executions = Math.ceil(plans / 6);

const MS_A_PLAN = 15_000;

describeEachFlink((flink) => {
  test(
    'composed queries keep their columns and rows, and get no new updates',
    () =>
      withObserver(flink.url(), async (observe) => {
        const court = { observe, version: flink.version, compile };
        // Each version sees queries of its own.
        const tally = await hunt(court, seed + Number(flink.version.replaceAll('.', '')) * 1000, plans, executions);
        const { failures, ...counts } = tally;
        if (process.env.COMPOSED_PLANS) console.log(flink.version, counts);
        if (failures[0]) throw new Error(`${failures.length} differ. The first:\n${await shrunk(failures[0], court)}`);
        expect(counts.accepted).toBe(plans);
        expect(counts.executed).toBeGreaterThan(executions * 0.8);
        expect(counts.rewritten).toBeGreaterThan(plans * 0.8);
      }),
    plans * MS_A_PLAN,
  );
});
