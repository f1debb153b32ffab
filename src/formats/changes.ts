import { INSERT, type RowKind } from '../runtime/changes/kinds.js';
import { KIND_NAMES } from '../runtime/changes/public-changes.js';
import { Ambiguity, BadValue, quoted } from './problems.js';
import type { InputTable } from './table-format.js';

/** The key or the column that says what a row does to its table. */
export const KIND_COLUMN = '$kind';

export interface RowChange {
  readonly kind: RowKind;
  /** Of the used columns. */
  readonly values: unknown[];
}

/** What one line of a table of changes holds. */
export interface RowChanges {
  readonly changes: readonly RowChange[];
}

/** A table may declare a column of that name, which is then data like any other. */
export function readsKind({ columns }: InputTable): boolean {
  return !columns.some(({ name }) => name === KIND_COLUMN);
}

/** Takes a row's `$kind`, which is empty if it has none. */
export function kindNamed(text: string, table: InputTable): RowKind {
  const kind = text === '' ? INSERT : KIND_NAMES.findIndex((name) => name === text.trim().toUpperCase());
  if (kind < 0) throw new BadValue(`${KIND_COLUMN} is ${quoted(text)}, and must be one of ${KIND_NAMES.join(', ')}`);
  // To skip it as a bad row would leave the row that it takes back.
  if (kind !== INSERT && !table.changes)
    throw new Ambiguity(
      `${KIND_COLUMN} is ${text}, but table ${table.name} only appends; ` +
        "give it a format such as 'debezium-json', or the connector 'upsert-kafka'",
    );
  return kind as RowKind;
}
