import { itemsOf } from '../analysis/bind/values.js';
import { unitedColumnType } from '../analysis/types/clauses.js';
import { isText } from '../analysis/types/families.js';
import type { Values } from '../syntax/tree/index.js';
import { columnAt } from './columns.js';
import type { Planning } from './context.js';
import { atPlace, castTo, type Scalar } from './expressions/index.js';
import type { Rows } from './from.js';
import type { Constants } from './nodes.js';
import { RowLayout } from './row-layout.js';

/** What a SELECT with no FROM reads. */
export function oneEmptyRow(planning: Planning): Rows {
  const node: Constants = { kind: 'constants', columns: [], rows: [[]] };
  return { node, layout: RowLayout.of(node, undefined, planning) };
}

export function planValues(query: Values, planning: Planning): Constants {
  const { layout } = oneEmptyRow(planning);
  const written = query.rows.map((row) => itemsOf(row).map((item) => layout.value(item)));
  const columns = (written[0] ?? []).map((first, index) => {
    const name = `EXPR$${index}`;
    const types = written.map((row) => (row[index] as Scalar).type);
    return { name, type: types.length > 1 ? atPlace(query, () => unitedColumnType(name, types, 'rows')) : first.type };
  });
  const united = (value: Scalar, index: number): Scalar => {
    const { type } = columnAt({ columns }, index);
    return isText(value.type) && isText(type) ? value : castTo(value, type, planning.timeZone);
  };
  return { kind: 'constants', columns, rows: atPlace(query, () => written.map((row) => row.map(united))) };
}
