import { RowError } from '../row-error.js';
import { sameValue } from './ordering.js';

export function onlyElement<T>(items: readonly T[]): T | null {
  if (items.length > 1) throw new RowError(`ELEMENT takes an array of one element, not of ${items.length}`);
  return items[0] ?? null;
}

export function arrayContains(items: readonly unknown[] | null, wanted: unknown): boolean | null {
  return items && items.some((item) => sameValue(item, wanted));
}

/** For elements that `===` compares. */
export function distinctElements<T>(items: readonly T[]): T[] {
  return [...new Set(items)];
}

export function joinElements(items: readonly (string | null)[], separator: string, forNull?: string): string {
  return items.flatMap((item) => item ?? forNull ?? []).join(separator);
}
