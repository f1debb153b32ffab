import { RowError } from '../row-error.js';
import { compareNullable, sameValue } from './ordering.js';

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

export function sortedElements<T>(items: readonly T[], compare: (a: NonNullable<T>, b: NonNullable<T>) => number): T[] {
  return [...items].sort((a, b) => compareNullable(a ?? null, b ?? null, compare));
}

/** An index of 0 counts as 1. */
export function sliceElements<T>(items: readonly T[], first: number, last = items.length): T[] {
  const place = (index: number): number => (index < 0 ? index + items.length + 1 : index) || 1;
  return items.slice(Math.max(place(first) - 1, 0), Math.max(place(last), 0));
}

export function positionOfElement(items: readonly unknown[], wanted: unknown): number {
  return items.findIndex((item) => sameValue(item, wanted)) + 1;
}
