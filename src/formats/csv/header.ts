import { looseName } from '../loose-name.js';
import { InputError, quoted } from '../problems.js';
import type { InputColumn, InputTable } from '../table-format.js';

/** For each cell, the column that it names. An exact name comes before one in another case or with other spacing. */
export function matchHeader(names: readonly string[], { columns }: InputTable): (InputColumn | undefined)[] {
  const byName = new Map(columns.map((column) => [column.name, column]));
  const exact = names.map((name) => byName.get(name.trim()));
  const taken = new Set(exact);
  const others = new Map(
    columns.filter((column) => !taken.has(column)).map((column) => [looseName(column.name), column]),
  );
  return names.map((name, at) => exact[at] ?? others.get(looseName(at === 0 ? name.replace(/^#/, '') : name)));
}

export function missingColumns(matched: readonly (InputColumn | undefined)[], table: InputTable): InputColumn[] {
  const present = new Set(matched);
  return table.columns.filter((column) => column.used && !present.has(column));
}

export function refuseRepeats(matched: readonly (InputColumn | undefined)[]): void {
  const seen = new Set<InputColumn>();
  for (const column of matched) {
    if (!column?.used) continue;
    if (seen.has(column)) throw new InputError(`the header names column ${column.name} twice; rename one of them`);
    seen.add(column);
  }
}

export function incompleteHeader(names: readonly string[], table: InputTable): InputError {
  const missing = missingColumns(matchHeader(names, table), table).map(({ name }) => name);
  const lack = missing.length > 0 ? `lacks ${missing.join(', ')}` : 'names no column';
  return new InputError(
    `the header ${quoted(names.join(', '), 200)} ${lack} of table ${table.name}; ` +
      "mend the header, or give --header ignore to take the fields in the table's order",
  );
}
