import type { Problem } from '../source/diagnostic.js';

/** The ids of the rules that report them. */
export type ProblemKind =
  'aggregate' | 'ambiguous-column' | 'column-count' | 'function-arguments' | 'insert-columns' | 'type';

/** Something that Flink refuses. Binding goes on after it, with an unknown type in its place. */
export interface BindingProblem extends Problem {
  readonly kind: ProblemKind;
  /** A catalog may make a `doubtful` one valid. A `tolerated` one has a plain meaning, so a pipeline still runs it. */
  readonly standing?: 'doubtful' | 'tolerated';
}
