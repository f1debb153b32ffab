import { lastPart, type Insert } from '../syntax/tree/index.js';
import type { Resolutions } from './bound.js';
import type { TableColumn, TableDefinition } from './catalog.js';

/** The table of an INSERT. */
export interface Sink {
  readonly table: TableDefinition;
  /** The columns that take values: all but the computed and the virtual. */
  readonly stored: readonly TableColumn[];
  /** The one that each column of the query goes to. Undefined where the INSERT lists a name that is none of them. */
  readonly written: readonly (TableColumn | undefined)[];
}

/** Undefined if the table is not declared. */
export function sinkOf({ target, columns }: Insert, { tables }: Resolutions): Sink | undefined {
  const entry = tables.get(target);
  const table = entry && 'table' in entry ? entry.table : undefined;
  if (!table) return undefined;
  const stored = table.columns.filter(({ definition }) => !definition.computed && !definition.metadata?.virtual);
  const byName = columns && new Map(stored.map((column) => [column.name, column]));
  return { table, stored, written: columns?.map((name) => byName?.get(lastPart(name).name)) ?? stored };
}
