import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** By then what start-up made is old, and the young space has the size that the rows need. */
const WARM_UP_ROWS = 200_000;
const LEAST_GARBAGE_BYTES = 3_000_000;
/** A query that fills the old space faster than this would lose too much time in a tight heap. */
const MOST_BYTES_PER_ROW = 10;
/** Later versions may lack the flags, and would say so on standard error. */
const LAST_KNOWN_V8 = 13;

/**
 * V8 lets its heap grow as a run goes on, by half of the whole process, even if the state stays small. This holds it
 * still where that is cheap. Call the result now and then, with the count of rows so far.
 */
export function holdHeapSteady(): (rows: number) => void {
  let holding = parseInt(process.versions.v8) <= LAST_KNOWN_V8;
  let live: number | undefined;
  let promoted = 0;
  let collect: (() => void) | undefined;
  return (rows) => {
    if (!holding || rows < WARM_UP_ROWS) return;
    if (live === undefined) setFlagsFromString('--semi-space-growth-factor=1');
    const growth = oldBytes() - (live ??= oldBytes());
    if (growth < Math.max(LEAST_GARBAGE_BYTES, live / 4)) return;
    promoted += growth;
    holding = promoted <= rows * MOST_BYTES_PER_ROW;
    if (!holding) return setFlagsFromString('--semi-space-growth-factor=2');
    (collect ??= exposeCollector())();
    live = oldBytes();
  };
}

function oldBytes(): number {
  const spaces = getHeapSpaceStatistics().filter(({ space_name }) => /^(old|large_object)_space$/.test(space_name));
  return spaces.reduce((sum, { space_used_size }) => sum + space_used_size, 0);
}

function exposeCollector(): () => void {
  setFlagsFromString('--expose-gc');
  return runInNewContext('gc') as () => void;
}
