import fc from 'fast-check';
import { judge, type Court, type Judgement } from './judge.js';
import { compose, queryChoice, type QueryChoice } from './queries.js';

export interface Tally {
  /** The queries that Flink takes and that have something to rewrite. */
  accepted: number;
  rewritten: number;
  executed: number;
  failures: { choice: QueryChoice; fault: NonNullable<Judgement['fault']> }[];
}

/** Judges the queries of a seed until Flink has accepted `plans` of them. Of those, about `executions` are also run. */
export async function hunt(
  court: Court,
  seed: number,
  plans: number,
  executions: number,
  onStep?: (tally: Tally, judgement: Judgement) => void,
) {
  const tally: Tally = { accepted: 0, rewritten: 0, executed: 0, failures: [] };
  for (const choice of fc.sample(queryChoice, { seed, numRuns: plans * 3, unbiased: true })) {
    if (tally.accepted === plans) break;
    const execute = tally.executed < (executions * (tally.accepted + 1)) / plans;
    const judgement = await judge(compose(choice), execute, court);
    const { outcome, ran, fault } = judgement;
    if (outcome === 'left' || outcome === 'rewritten') tally.accepted++;
    if (outcome === 'rewritten') tally.rewritten++;
    if (ran) tally.executed++;
    if (fault) tally.failures.push({ choice, fault });
    onStep?.(tally, judgement);
  }
  return tally;
}

/** The smallest query that fails in the same way, as the text of a case. */
export async function shrunk({ choice, fault }: Tally['failures'][number], court: Court): Promise<string> {
  let smallest = { query: compose(choice), fault };
  const tried = new Set<string>();
  const property = fc.asyncProperty(queryChoice, async (candidate) => {
    const query = compose(candidate);
    const text = query.statements.join();
    if (text === smallest.query.statements.join()) return false;
    if (tried.has(text) || text.length > smallest.query.statements.join().length) return true;
    tried.add(text);
    const found = (await judge(query, fault.kind === 'other rows', court)).fault;
    if (found?.kind !== fault.kind) return true;
    smallest = { query, fault: found };
    return false;
  });
  await fc.check(property, { examples: [[choice]], numRuns: 1 });
  const { statements, planOnly } = smallest.query;
  const { kind, output, detail } = smallest.fault;
  return `${planOnly ? '-- plan only\n' : ''}${statements.join(';\n')};\n\n-- ${kind}, as\n${output}\n${detail}`;
}
