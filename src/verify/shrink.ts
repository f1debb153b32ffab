import type { Dataset, Row } from './rows/dataset.js';

export interface Shrunk<Found> {
  readonly dataset: Dataset;
  readonly found: Found;
  /** No one row can go without the difference going too. */
  readonly minimal: boolean;
}

/** Takes out ever smaller runs of rows for as long as `test` still finds something, and at most `trials` times. */
export async function shrink<Found>(
  start: Omit<Shrunk<Found>, 'minimal'>,
  test: (dataset: Dataset) => Promise<Found | undefined>,
  trials: number,
): Promise<Shrunk<Found>> {
  let { dataset, found } = start;
  let left = trials;
  const keeps = async (name: string, rows: readonly Row[]): Promise<boolean> => {
    const smaller = new Map(dataset).set(name, { columns: dataset.get(name)?.columns ?? [], rows });
    left--;
    const again = await test(smaller);
    if (again !== undefined) [dataset, found] = [smaller, again];
    return again !== undefined;
  };
  for (let parts = 2; left > 0;) {
    let shrank = false;
    let coarse = false;
    for (const [name, { rows }] of dataset) {
      const run = Math.ceil(rows.length / parts);
      coarse ||= run > 1;
      // A stand-in cannot be empty.
      for (let at = 0; at < rows.length && run < rows.length; at += run) {
        if (left <= 0) return { dataset, found, minimal: false };
        if (!(await keeps(name, rows.toSpliced(at, run)))) continue;
        shrank = true;
        break;
      }
    }
    if (!shrank && !coarse) return { dataset, found, minimal: true };
    parts = shrank ? Math.max(2, parts - 1) : parts * 2;
  }
  return { dataset, found, minimal: false };
}
