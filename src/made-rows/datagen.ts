import type { ProgramTable } from '../compiler/program.js';
import type { MadeRows } from '../execute/made-feed.js';
import { Random } from '../verify/rows/random.js';
import { DatagenOptions } from './datagen-options.js';
import { randomValues, sequence } from './datagen-values.js';

const DEFAULT_ROWS_PER_SECOND = 10_000;

/** The rows of a table of Flink's datagen connector. Throws an `InputError` for an option that it refuses. */
export function datagenRows(table: ProgramTable, seed: number): MadeRows {
  const options = new DatagenOptions(table);
  const counts = [options.count('number-of-rows', 0) ?? Infinity];
  const perSecond = options.count('rows-per-second', 1) ?? DEFAULT_ROWS_PER_SECOND;
  // A sequence that no query reads ends the table too.
  const sources = table.columns.flatMap(({ name, type, used }) => {
    const path = `fields.${name}`;
    const kind = options.read(`${path}.kind`, 'random or sequence', (text) => /^(?:random|sequence)$/.exec(text)?.[0]);
    const [source, count] =
      kind === 'sequence'
        ? sequence(path, type, options)
        : [randomValues(path, type, options, new Random(`${seed} ${table.name} ${name}`)), Infinity];
    counts.push(count);
    return used ? [source] : [];
  });
  options.refuseUnasked();
  return {
    count: Math.min(...counts),
    pace: { perSecond },
    make: (index, now, push) => push(...sources.map((source) => source(index, now))),
  };
}
