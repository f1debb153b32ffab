/** One way in which the rows so far fit the start of a pattern, or all of it. */
export interface Attempt {
  readonly state: number;
  /** The number and the time of its first row. */
  readonly start: number;
  readonly time: number;
  /** How many rows each variable has. They follow each other with no gap. */
  readonly counts: readonly number[];
}

/*
 * Attempts are kept in binary heaps, earliest start first. Of two matches with one start, Flink emits the one that its
 * own heap happens to give first, so no other structure would give its rows.
 */

export function addAttempt(heap: Attempt[], attempt: Attempt): void {
  let index = heap.length;
  for (let parent; index > 0 && (parent = heap[(index - 1) >>> 1] as Attempt).start > attempt.start;) {
    heap[index] = parent;
    index = (index - 1) >>> 1;
  }
  heap[index] = attempt;
}

export function removeFirstAttempt(heap: Attempt[]): void {
  const last = heap.pop();
  if (last !== undefined && heap.length > 0) sinkAttempt(heap, 0, last);
}

export function attemptsFrom(heap: readonly Attempt[], start: number): Attempt[] {
  const kept = heap.filter((attempt) => attempt.start >= start);
  for (let index = (kept.length >>> 1) - 1; index >= 0; index--) sinkAttempt(kept, index, kept[index] as Attempt);
  return kept;
}

function sinkAttempt(heap: Attempt[], from: number, attempt: Attempt): void {
  let index = from;
  for (let child; (child = 2 * index + 1) < heap.length; index = child) {
    if ((heap[child + 1]?.start ?? Infinity) < (heap[child] as Attempt).start) child++;
    if (attempt.start <= (heap[child] as Attempt).start) break;
    heap[index] = heap[child] as Attempt;
  }
  heap[index] = attempt;
}
