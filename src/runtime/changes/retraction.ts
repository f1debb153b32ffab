import type { Moments } from '../rows/moments.js';
import { isIdentical } from './kinds.js';

/** Adds to a value's count, and returns the new count. One that falls below zero waits for its row. */
export function addToCount<Value>(counts: Map<Value, number>, value: Value, more: number): number {
  const count = (counts.get(value) ?? 0) + more;
  if (count === 0) counts.delete(value);
  else counts.set(value, count);
  return count;
}

/** MIN or MAX over values that can be taken back. */
export interface Extreme<Value> {
  best: Value | null;
  /** By each value's form as a key. */
  readonly counts: Map<unknown, { readonly value: Value; count: number }>;
}

export function changeExtreme<Value>(
  extreme: Extreme<Value>,
  key: unknown,
  value: Value,
  more: number,
  beats: (value: Value, other: Value) => boolean,
): void {
  const { counts, best } = extreme;
  const entry = counts.get(key) ?? { value, count: 0 };
  entry.count += more;
  if (entry.count === 0) counts.delete(key);
  else counts.set(key, entry);
  if (entry.count > 0) {
    if (best === null || beats(value, best)) extreme.best = value;
  } else if (isIdentical(value, best)) {
    extreme.best = null;
    for (const other of counts.values())
      if (other.count > 0 && (extreme.best === null || beats(other.value, extreme.best))) extreme.best = other.value;
  }
}

/** Of equal values, Flink takes back the one that came first. */
export function removeFirst<Value>(values: Value[], value: Value): void {
  const index = values.findIndex((other) => isIdentical(other, value));
  if (index >= 0) values.splice(index, 1);
}

export function removeFromMoments(moments: Moments, value: number): void {
  if (--moments.count <= 0) return void Object.assign(moments, { mean: 0, squares: 0 });
  const distance = value - moments.mean;
  moments.mean -= distance / moments.count;
  moments.squares -= distance * (value - moments.mean);
}
