import { RowError } from '../row-error.js';
import type { RowKind } from './kinds.js';

/** One change to a result that updates. An update is an UPDATE_BEFORE, and then an UPDATE_AFTER. */
export type Change<Row> =
  | { readonly $kind: 'INSERT' | 'UPDATE_AFTER'; readonly added: Row }
  | { readonly $kind: 'UPDATE_BEFORE' | 'DELETE'; readonly removed: Row };

/** By RowKind. */
export const KIND_NAMES = ['INSERT', 'UPDATE_BEFORE', 'UPDATE_AFTER', 'DELETE'] as const;

export function toChange<Row>(kind: RowKind, row: Row): Change<Row> {
  if (kind === 0 || kind === 2) return { $kind: kind === 0 ? 'INSERT' : 'UPDATE_AFTER', added: row };
  return { $kind: kind === 1 ? 'UPDATE_BEFORE' : 'DELETE', removed: row };
}

/** The kind of a row that is pushed to a table of changes. */
export function acceptKind(row: object): RowKind {
  const { $kind, added, removed } = row as Record<string, unknown>;
  if ($kind == null) return 0;
  const kind = KIND_NAMES.indexOf($kind as 'INSERT');
  if (kind < 0) throw new RowError(`$kind must be one of ${KIND_NAMES.join(', ')}`);
  // Read as a row, another module's change would be all NULLs.
  if (typeof (added ?? removed) === 'object' && (added ?? removed) !== null && Object.keys(row).length === 2)
    throw new RowError('this is a change that a module delivered: push its row, with $kind beside the columns');
  return kind as RowKind;
}

/** For a row that has a `$kind`. */
export function requireInsert(row: object, table: string): void {
  if ((row as { $kind?: unknown }).$kind !== 'INSERT' || ('added' in row && Object.keys(row).length === 2))
    throw new RowError(`${table} only appends, so it takes rows whose $kind is INSERT, and no other changes`);
}
