import type { RowKind } from './kinds.js';

/** One change to a result that updates. An update is an UPDATE_BEFORE, and then an UPDATE_AFTER. */
export type Change<Row> =
  | { readonly $kind: 'INSERT' | 'UPDATE_AFTER'; readonly added: Row }
  | { readonly $kind: 'UPDATE_BEFORE' | 'DELETE'; readonly removed: Row };

export function toChange<Row>(kind: RowKind, row: Row): Change<Row> {
  if (kind === 0 || kind === 2) return { $kind: kind === 0 ? 'INSERT' : 'UPDATE_AFTER', added: row };
  return { $kind: kind === 1 ? 'UPDATE_BEFORE' : 'DELETE', removed: row };
}
