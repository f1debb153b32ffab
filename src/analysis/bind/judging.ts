import type { Span } from '../../source/span.js';
import type { ProblemKind } from '../problems.js';
import { Misfit } from '../types/misfit.js';
import type { Binding } from './context.js';

/** Applies a typing rule. If that refuses, the refusal is recorded at this place, and the result is unknown. */
export function judged<Result>(
  kind: ProblemKind,
  place: Span,
  binding: Binding,
  rule: () => Result,
): Result | undefined {
  try {
    return rule();
  } catch (error) {
    if (!(error instanceof Misfit)) throw error;
    binding.statement.problems.push({ kind, span: error.span ?? place, message: error.message, fix: error.fix });
    return undefined;
  }
}

export function toleratedAt(
  kind: ProblemKind,
  span: Span,
  { statement }: Binding,
): (message: string, fix: string) => void {
  return (message, fix) => void statement.problems.push({ kind, span, message, fix, standing: 'tolerated' });
}

export function countOfColumns(count: number): string {
  return `${count} ${count === 1 ? 'column' : 'columns'}`;
}
