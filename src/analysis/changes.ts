import type { Span } from '../source/span.js';
import type { BoundStatement } from './bound.js';

/** Whether a relation only adds rows, in streaming mode. In batch mode every result does. */
export type Changes = { readonly kind: 'appends' | 'unknown' } | Updates;

export interface Updates {
  /** It `may update` if what is not known, or a choice of the planner, could spare it. That is no ground for a finding. */
  readonly kind: 'updates' | 'may update';
  /** The first step that takes rows back. It completes "the updates come from …". */
  readonly cause: string;
  readonly span: Span;
  /** The step is an outer join, which a filter above it can turn into an inner one. */
  readonly isOuterJoin?: boolean;
  /** The statement that holds the step. It may be a view or a table, and may stand in a schema. */
  readonly statement: BoundStatement;
}

export const APPENDS: Changes = { kind: 'appends' };
export const UNKNOWN_CHANGES: Changes = { kind: 'unknown' };

const ORDER: Readonly<Record<Changes['kind'], number>> = { appends: 0, unknown: 1, 'may update': 2, updates: 3 };

/** Of rows that pass through both. */
export function either(first: Changes, second: Changes): Changes {
  return ORDER[second.kind] > ORDER[first.kind] ? second : first;
}

export function updatesIn(changes: Changes): Updates | undefined {
  return 'cause' in changes ? changes : undefined;
}
