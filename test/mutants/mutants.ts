import { Random } from '../../src/verify/rows/random.js';
import { MUTATIONS, type Mutation } from './mutations.js';
import { COLUMNS, TABLES, tablesIn } from './tables.js';
import { VALID_SCRIPTS } from './valid-scripts.js';

export interface Mutant {
  readonly mutation: string;
  /** The valid script that it was made from. */
  readonly base: string;
  readonly sql: string;
}

export function statementsOf(script: string): string[] {
  return script.split(';\n').filter(Boolean);
}

const scriptOf = (statements: readonly string[]): string => statements.map((sql) => `${sql};\n`).join('');

/** Whole scripts, each with the DDL of its sources. */
export const BASES: readonly string[] = VALID_SCRIPTS.map((script) =>
  scriptOf([...tablesIn(script).map((name) => TABLES[name]), ...statementsOf(script)]),
);

const WEIGHTED = MUTATIONS.flatMap((mutation) => Array.from({ length: mutation.weight }, () => mutation));

/** A mutation that few scripts have a place for is tried on many, so that it keeps its weight. */
const MOST_ATTEMPTS = 30;

/** Distinct scripts, each one change away from a valid one. A longer sample of a seed starts with the shorter. */
export function mutantsOf(seed: string, count: number): Mutant[] {
  const random = new Random(seed);
  const seen = new Set(BASES);
  const mutants: Mutant[] = [];
  while (mutants.length < count) {
    const mutation = random.pick(WEIGHTED);
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      const mutant = mutate(random.pick(BASES), mutation, random);
      if (!mutant || seen.has(mutant.sql)) continue;
      seen.add(mutant.sql);
      mutants.push(mutant);
      break;
    }
  }
  return mutants;
}

function mutate(base: string, { name, target, change }: Mutation, random: Random): Mutant | undefined {
  const statements = statementsOf(base);
  const candidates = statements.filter(
    (sql) => !sql.startsWith('SET') && /^CREATE (?:TEMPORARY )?TABLE/.test(sql) === (target === 'table'),
  );
  if (!candidates.length) return undefined;
  // Most changes to a wide source touch a column that the query does not read, so the script's own table goes first.
  const own = candidates.filter((sql) => !Object.values(TABLES).includes(sql));
  const chosen = random.pick(own.length && random.chance(0.8) ? own : candidates);
  const changed = change({ sql: chosen, random, columns: tablesIn(base).flatMap((table) => COLUMNS[table]) });
  if (changed === undefined) return undefined;
  return { mutation: name, base, sql: scriptOf(statements.map((sql) => (sql === chosen ? changed : sql))) };
}
