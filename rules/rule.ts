import type { Analysis, BoundStatement } from '../src/analysis/bound.js';
import type { FlinkVersion } from '../src/analysis/flink-versions.js';
import type { Problem, Severity } from '../src/source/diagnostic.js';
import type { Draft } from '../src/syntax/editing/draft.js';
import type { Layout } from '../src/syntax/editing/layout.js';

export type Grouping = 'sets' | 'union' | 'keep';

/** One statement, as a rule sees it. */
export interface RuleContext {
  readonly analysis: Analysis;
  readonly statement: BoundStatement;
  readonly layout: Layout;
  readonly flink: FlinkVersion;
  readonly grouping: Grouping;
  /** A rewrite that would need a check by its reader is not made. */
  readonly strict: boolean;
  /** Under the rule's own id, unless another is given. */
  readonly report: (severity: Severity, problem: Problem, rule?: string) => void;
  /** How many characters this statement may add to the script. */
  readonly room: number;
}

/** Looks at the script as it was written. A statement with an error is not rewritten. */
export interface Check {
  readonly id: string;
  check(context: RuleContext): void;
}

/** Edits the script as the rewrites before it left it. */
export interface Rewrite {
  readonly id: string;
  readonly applies: (context: RuleContext) => boolean;
  rewrite(context: RuleContext, draft: Draft): void;
}

export function streams({ settings }: BoundStatement): boolean {
  return settings.some(({ mode }) => mode === 'streaming');
}
