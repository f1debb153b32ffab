import { closest, distance } from 'fastest-levenshtein';
import { ARITHMETIC } from './arithmetic.js';
import { COMPARISON } from './comparison.js';
import { CONDITIONAL } from './conditional.js';
import type { FunctionArea, SqlFunction } from './entry.js';
import { LOGIC } from './logic.js';

/** Every operator and scalar function that generated code runs, in the order of docs/functions.md. */
export const FUNCTION_AREAS: readonly FunctionArea[] = [
  { title: 'Comparison', functions: COMPARISON },
  { title: 'Logic', functions: LOGIC },
  { title: 'Conditionals', functions: CONDITIONAL },
  { title: 'Arithmetic', functions: ARITHMETIC },
];

const BY_NAME = new Map(
  FUNCTION_AREAS.flatMap((area) => area.functions).flatMap((entry) =>
    entry.names.map((name) => [name, entry] as const),
  ),
);

export function findFunction(name: string): SqlFunction | undefined {
  return BY_NAME.get(name);
}

/** The function that this name may be a slip for. */
export function suggestFunction(name: string): string | undefined {
  if (name.length < 5 || name.length > 40) return undefined;
  const nearest = closest(name, [...BY_NAME.keys()]);
  return distance(name, nearest) === 1 ? nearest : undefined;
}
