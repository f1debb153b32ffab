import type { Span } from '../../source/span.js';
import type { Expression, Values } from '../../syntax/tree/index.js';
import { withoutParentheses } from '../../syntax/walk.js';
import { APPENDS } from '../changes.js';
import { withType, type Column, type Shape, type UniqueKeys } from '../columns.js';
import { hasPlaceholder } from '../durations.js';
import { Scope } from '../scope.js';
import { unitedColumnType } from '../types/clauses.js';
import type { Type } from '../types/sql-type.js';
import type { Binding } from './context.js';
import { deriveColumn } from './derived-columns.js';
import { bindResult } from './expressions.js';
import { countOfColumns, judged } from './judging.js';

export function bindValues(node: Values, outer: Scope | undefined, binding: Binding): Shape {
  const scope = new Scope(outer);
  const rows = node.rows.map(itemsOf);
  for (const items of rows) for (const item of items) bindResult(item, scope, binding);
  const [first = []] = rows;
  // A bare placeholder may be several values, or several rows.
  const open = rows.some((items) => items.some((item) => item.kind === 'name' && hasPlaceholder(item)));
  const uneven = open ? undefined : node.rows.find((_, index) => rows[index]?.length !== first.length);
  if (uneven) {
    const message = `each row of VALUES must have ${countOfColumns(first.length)}, as the first has`;
    binding.statement.problems.push({ kind: 'column-count', span: uneven, message });
  }
  const columns = first.map((item, index): Column => {
    const column = deriveColumn(item, `EXPR$${index}`, binding);
    if (rows.length === 1) return column;
    const types = rows.map((items) => items[index] && binding.types.get(items[index]));
    const type = open || uneven ? undefined : unitedType(column.name, types, node, 'rows', binding);
    return { ...column, facts: withType({ attribute: 'none', structured: column.facts.structured }, type) };
  });
  return { columns, open, changes: APPENDS, uniqueKeys: open || uneven ? undefined : keysOfRows(rows, columns) };
}

const MOST_KEYS = 3;

/** The planner sees which columns of literals repeat no value. */
function keysOfRows(rows: readonly (readonly Expression[])[], columns: readonly Column[]): UniqueKeys | undefined {
  if (rows.length === 1) return [[]];
  if (!rows.every((items) => items.every(({ kind }) => kind === 'literal'))) return undefined;
  const valueOf = (item: Expression | undefined): unknown =>
    item?.kind === 'literal' && (item.type === 'number' ? Number(item.value) : item.value.trimEnd());
  const isKey = (positions: readonly number[]): boolean =>
    new Set(rows.map((items) => JSON.stringify(positions.map((position) => valueOf(items[position]))))).size ===
    rows.length;
  const all = columns.map((_, position) => position);
  const single = all.map((position) => [position]).filter(isKey);
  const keys = single.length ? single.slice(0, MOST_KEYS) : [all].filter(isKey);
  return keys.length ? keys.map((key) => key.map((position) => columns[position]?.name ?? '')) : undefined;
}

export function itemsOf(row: Expression): readonly Expression[] {
  const node = withoutParentheses(row);
  return node.kind === 'constructor' && (node.type === 'list' || node.type === 'row') ? node.items : [node];
}

/** Unknown if any is, though the others must still agree. */
export function unitedType(name: string, types: readonly Type[], place: Span, parts: string, binding: Binding): Type {
  const known = types.filter((type) => type !== undefined);
  const isComplete = known.length === types.length;
  if (!isComplete && known.every(({ kind }) => kind === 'NULL')) return undefined;
  const type = judged('type', place, binding, () => unitedColumnType(name, known, parts));
  return isComplete ? type : undefined;
}
