import type { Cast, DataType, Expression, Query, Select } from '../syntax/tree/index.js';
import { withoutParentheses } from '../syntax/walk.js';
import type { Planning } from './context.js';
import { assumedResult } from './expressions/index.js';

/** The spelling of the declared function that a call names. */
export function suppliedName(expression: Expression, { functions }: Pick<Planning, 'functions'>): string | undefined {
  return expression.kind === 'call' ? functions.get(expression.name.parts.at(-1)?.name.toUpperCase() ?? '') : undefined;
}

function castOf(call: Expression, type?: DataType): Cast {
  const { start, end } = call;
  const text: DataType = { kind: 'scalar', start, end, name: 'STRING', parameters: [], notNull: false };
  return { kind: 'cast', start, end, operand: call, orNull: false, type: type ?? text };
}

/** A call that is a whole item of an INSERT has the type of the column that it is written to. */
export function withSinkTypes(query: Query, types: readonly (DataType | undefined)[], planning: Planning): Query {
  if (query.kind === 'with') return { ...query, body: withSinkTypes(query.body, types, planning) };
  if (query.kind === 'parenthesizedQuery') return { ...query, inner: withSinkTypes(query.inner, types, planning) };
  if (query.kind !== 'select' || query.items.some(({ expression }) => expression.kind === 'star')) return query;
  const items = query.items.map((item, position) => {
    const [call, type] = [withoutParentheses(item.expression), types[position]];
    if (!type || suppliedName(call, planning) === undefined) return item;
    // Flink does not cut text to its column's length.
    return { ...item, expression: castOf(call, type.kind === 'scalar' && /CHAR/.test(type.name) ? undefined : type) };
  });
  return { ...query, items: items as never };
}

/**
 * CREATE FUNCTION names a class and no types, so a call's type comes from a CAST around it. A key has the type that
 * the same call has as an item. An item with no CAST is taken to give a STRING.
 */
export function withResultTypes(select: Select, planning: Planning): Select {
  if (!planning.functions.size) return select;
  const spelling = ({ start, end }: Expression): string => planning.text.slice(start, end).replace(/\s+/g, '');
  const items = select.items.map((item) => {
    const call = withoutParentheses(item.expression);
    const name = suppliedName(call, planning);
    if (name === undefined) return item;
    planning.warn(assumedResult(call, name, 'STRING'));
    return { ...item, expression: castOf(call) };
  });
  const casts = items.flatMap(({ expression }) => (expression.kind === 'cast' ? [expression] : []));
  const { groupBy } = select;
  const elements = groupBy?.elements.map((element) => {
    if (element.kind !== 'call' || suppliedName(element, planning) === undefined) return element;
    return casts.find(({ operand }) => spelling(operand) === spelling(element)) ?? element;
  });
  return { ...select, items: items as never, groupBy: groupBy && { ...groupBy, elements: elements as never } };
}
