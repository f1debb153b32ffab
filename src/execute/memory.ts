import { getHeapSpaceStatistics, getHeapStatistics } from 'node:v8';

/** The query holds more than one process can. */
export class MemoryError extends Error {
  constructor() {
    super(
      "this query holds more rows than fit in memory; bound its state with a window or 'table.exec.state.ttl', " +
        'or run it on a Flink cluster with `wsqlc submit`',
    );
  }
}

/** V8 aborts the process when its heap is full, and no handler runs. So a run stops while some room is left. */
const MOST_SHARE = 0.8;

/** Gives a function that throws a `MemoryError` when the heap is nearly full. */
export function memoryWatch(): () => void {
  const limit = oldSpaceLimit() * MOST_SHARE;
  return () => {
    const spaces = getHeapSpaceStatistics().filter(({ space_name }) => !space_name.startsWith('new_'));
    if (spaces.reduce((sum, { space_used_size }) => sum + space_used_size, 0) > limit) throw new MemoryError();
  };
}

/** The heap's own limit counts the young generation too, which is much of a small heap. */
function oldSpaceLimit(): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const megabytes = Number([...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1]);
  return Math.min(getHeapStatistics().heap_size_limit, megabytes * 2 ** 20 || Infinity);
}

/** A Map has a limit of its own, however large the heap. */
export function isFullCollection(error: unknown): boolean {
  return error instanceof RangeError && /^(?:Map|Set) maximum size exceeded/.test(error.message);
}
