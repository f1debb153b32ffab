import { expect, test } from '@jest/globals';
import { findFlinkVersion } from '../../src/analysis/flink-versions.js';
import { disagreements, withSamples } from '../expressions/support/against-flink.js';
import { AREAS, examplesOf } from '../expressions/support/examples.js';
import { FAILING, ILL_TYPED } from '../expressions/support/failures.js';
import { randomExpressions } from '../expressions/support/random-expressions.js';
import { describeEachFlink } from './support/each-flink.js';
import { FlinkError } from './support/gateway-session.js';

describeEachFlink((flink) => {
  const version = findFlinkVersion(flink.version)!;
  const settings = { flink: version, timeZone: 'America/New_York' };

  test.each(AREAS)("$title: every example has Flink's type and values", async ({ functions }) => {
    expect(await disagreements(flink.url(), examplesOf(functions, version), settings)).toEqual([]);
  });

  test.each(['UTC', 'Asia/Kolkata'])('so do those on instants in %s', async (timeZone) => {
    const examples = AREAS.flatMap((area) => examplesOf(area.functions, version));
    const onInstants = examples.filter(({ sql }) => /ltz|UNIX/i.test(sql));
    expect(await disagreements(flink.url(), onInstants, { ...settings, timeZone })).toEqual([]);
  });

  test('so do random nested expressions', async () => {
    const probes = randomExpressions(3, 200, settings).map((sql) => ({ sql }));
    expect(await disagreements(flink.url(), probes, settings)).toEqual([]);
  });

  test('what fails a row, or is refused as ill typed, fails in Flink too', async () => {
    const accepted: string[] = [];
    await withSamples(flink.url(), 'UTC', async (execute) => {
      for (const sql of [...FAILING, ...ILL_TYPED.map(([text]) => text)]) {
        await execute(`SELECT ${sql} FROM samples`).then(
          () => accepted.push(sql),
          (error) => expect(error).toBeInstanceOf(FlinkError),
        );
      }
    });
    expect(accepted).toEqual([]);
  });
});
