import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { findFlinkVersion } from '../../src/analysis/flink-versions.js';
import { isBuiltIn } from '../../src/analysis/functions.js';
import { queryOf, sampleCalls, SAMPLES, type SampleCall } from '../signatures/calls.js';
import { verdictOn } from '../signatures/verdict.js';
import { describeEachFlink } from './support/each-flink.js';
import { FlinkError, withSession, type Execute } from './support/gateway-session.js';

const CALLS = sampleCalls();

/** A count of 20000 tries them all. */
const COUNT = Math.min(Number(process.env.SIGNATURE_CALLS ?? 300), CALLS.length);
const VARIED = fc.sample(fc.shuffledSubarray(CALLS, { minLength: COUNT, maxLength: COUNT }), {
  seed: 1,
  numRuns: 1,
})[0];
const MOST_MS_EACH = 1000;

/** Of the calls that Flink's validator refuses. */
const LEAST_SHARE_FOUND = 0.97;

/** SHOW FUNCTIONS lists these, and Flink resolves them, but they are syntax, or the planner's own. */
const INTERNAL = /^(\$|(HIVE_)?AGG_DECIMAL_|JSON_\w+_ON_NULL$|(PLUS|AS|CAST|TRY_CAST|DESC)$)/;

/** Flink calls a list of CHAR(1) values a CHAR(1), and unites a TIMESTAMP_LTZ with a later time attribute as the former. */
const ODDLY_TYPED = /^LISTAGG\('|\blt(, | ELSE )ts\b/;

function unlessRefused<Answer>(answer: Promise<Answer>): Promise<Answer | undefined> {
  return answer.catch((error: unknown) => {
    if (error instanceof FlinkError) return undefined;
    throw error;
  });
}

describeEachFlink((flink) => {
  const inSession = (work: (execute: Execute) => Promise<void>) =>
    withSession(flink.url(), async (execute) => {
      await execute(SAMPLES);
      await work(execute);
    });

  /** A view is validated and not planned, which is quick. */
  async function typesOf(calls: readonly SampleCall[], execute: Execute): Promise<string[]> {
    await execute(`CREATE TEMPORARY VIEW typed AS ${queryOf(...calls)}`);
    const { rows } = await execute('DESCRIBE typed');
    await execute('DROP TEMPORARY VIEW typed');
    return rows.map(({ fields }) => String(fields[1]).replace(/ NOT NULL| \*\w+\*/g, ''));
  }

  function isMistyped({ expression }: SampleCall, ours: string | undefined, theirs: string): boolean {
    return ours !== undefined && ours !== theirs && !theirs.includes('INTERVAL') && !ODDLY_TYPED.test(expression);
  }

  test.each([false, true])('each form takes its usual arguments, with our type (aggregates: %s)', (aggregates) =>
    inSession(async (execute) => {
      const calls = CALLS.filter(({ isUsual, isAggregate }) => isUsual && isAggregate === aggregates)
        .map((call) => ({ ...call, ...verdictOn(call, flink.version) }))
        .filter(({ finding }) => !finding);
      const types = await typesOf(calls, execute);
      expect(calls.filter((call, index) => isMistyped(call, call.type, types[index]))).toEqual([]);
    }),
  );

  test(
    `${VARIED.length} calls with other arguments get Flink's verdict and type`,
    () =>
      inSession(async (execute) => {
        const wrong: string[] = [];
        let [refused, found] = [0, 0];
        for (const call of VARIED) {
          const { finding, type } = verdictOn(call, flink.version);
          const [theirs] = (await unlessRefused(typesOf([call], execute))) ?? [];
          if (theirs === undefined) {
            refused++;
            if (finding) found++;
          } else if (!finding) {
            if (isMistyped(call, type, theirs)) wrong.push(`${call.expression} is ${theirs}, and not ${type}`);
          } else if (await unlessRefused(execute(`EXPLAIN ${queryOf(call)}`)))
            wrong.push(`${call.expression}: ${finding}`);
        }
        expect(wrong).toEqual([]);
        expect(found / refused).toBeGreaterThanOrEqual(LEAST_SHARE_FOUND);
      }),
    VARIED.length * MOST_MS_EACH,
  );

  test('each listed function that SQL can call has a signature', () =>
    inSession(async (execute) => {
      const listed = (await execute('SHOW FUNCTIONS')).rows.map(({ fields }) => String(fields[0]).toUpperCase());
      const absent = listed.filter(
        (name) => !isBuiltIn(name, findFlinkVersion(flink.version)!) && !INTERNAL.test(name),
      );
      const resolved: string[] = [];
      for (const name of absent) {
        const answer = await execute(`CREATE TEMPORARY VIEW v AS SELECT \`${name}\`(r, r, r, r, r) FROM samples`).then(
          String,
          String,
        );
        if (!answer.includes('No match found') || answer.includes('Supported signatures')) resolved.push(name);
      }
      expect(resolved).toEqual([]);
    }));
});
