import type { Span } from '../../source/span.js';
import { Refusal } from '../refusal.js';

/** A refusal that has no place yet, because scalars carry none. `atPlace` gives it one. */
class Misfit extends Refusal {}

const NOWHERE = { start: 0, end: 0 };

/** Flink refuses this too. */
export function wrongType(message: string, fix?: string): never {
  throw new Misfit('type', { span: NOWHERE, message, fix });
}

/** Flink may run this, but generated code cannot give its answer. */
export function unsupported(message: string, fix?: string): never {
  throw new Misfit('unsupported', { span: NOWHERE, message, fix });
}

/** Puts what `castTo` or `callOf` refuses at this place. */
export function atPlace<T>(span: Span, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Misfit)) throw error;
    throw new Refusal(error.rule, { ...error.problem, span: { start: span.start, end: span.end } });
  }
}
