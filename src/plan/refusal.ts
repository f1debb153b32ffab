import type { Finding, Problem } from '../source/diagnostic.js';

export type PlacedFinding = Finding & { readonly schemaIndex?: number };

/** SQL that cannot be planned. It abandons one statement, and becomes an error at its place. */
export class Refusal extends Error {
  constructor(
    /** `unsupported` is valid Flink SQL that the runtime does not run; `type` is SQL that Flink refuses too. */
    readonly rule: 'unsupported' | 'type',
    readonly problem: Problem,
  ) {
    super(problem.message);
  }
}
