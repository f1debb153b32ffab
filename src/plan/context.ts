import type { FlinkVersion } from '../analysis/flink-versions.js';
import type { Problem } from '../source/diagnostic.js';
import type { Span } from '../source/span.js';
import type { Name } from '../syntax/tree/index.js';
import type { PlanNode } from './nodes.js';
import { Refusal } from './refusal.js';

/** What planning one statement can see. */
export interface Planning {
  readonly text: string;
  readonly flink: FlinkVersion;
  readonly mode: 'streaming' | 'batch';
  readonly timeZone: string;
  /** The declared functions: each name in upper case, with its spelling. */
  readonly functions: ReadonlyMap<string, string>;
  readonly commonTables: ReadonlyMap<string, PlanNode>;
  table(name: Name): PlanNode;
  readonly warn: (problem: Problem) => void;
}

/** Flink runs this, and the runtime does not. */
export function unsupported(span: Span, message: string, more: Pick<Problem, 'detail' | 'fix'> = {}): never {
  throw new Refusal('unsupported', { span, message, ...more });
}

/** Flink refuses this too. */
export function invalid(span: Span, message: string, more: Pick<Problem, 'detail' | 'fix'> = {}): never {
  throw new Refusal('type', { span, message, ...more });
}
