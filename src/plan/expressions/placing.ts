import { Misfit } from '../../analysis/types/misfit.js';
import type { Span } from '../../source/span.js';
import { Refusal } from '../refusal.js';

/** A refusal that has no place yet, because scalars carry none. `atPlace` gives it one. */
class Unplaced extends Refusal {}

/** Flink may run this, but generated code cannot give its answer. */
export function unsupported(message: string, fix?: string): never {
  throw new Unplaced('unsupported', { span: { start: 0, end: 0 }, message, fix });
}

/**
 * Puts what `castTo` or `callOf` refuses at this place. A typing rule can still refuse here, since the plan gives a type
 * to a supplied function, which has none in the analysis.
 */
export function atPlace<T>(place: Span, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { start, end } = (error instanceof Misfit && error.span) || place;
    if (error instanceof Misfit)
      throw new Refusal('type', { span: { start, end }, message: error.message, fix: error.fix });
    if (error instanceof Unplaced) throw new Refusal(error.rule, { ...error.problem, span: { start, end } });
    throw error;
  }
}
