import type { BoundSelect } from '../analysis/bound.js';
import { isText, STRING } from '../analysis/types/families.js';
import type { Type } from '../analysis/types/sql-type.js';
import type { Query } from '../syntax/tree/index.js';
import { withoutParentheses } from '../syntax/walk.js';
import type { Planning } from './context.js';
import { assumedResult } from './expressions/index.js';

/** A call that is a whole item of an INSERT has the type of the column that it is written to. */
export function stateSinkTypes(query: Query, types: readonly Type[], planning: Planning): void {
  if (query.kind === 'with') return stateSinkTypes(query.body, types, planning);
  if (query.kind === 'parenthesizedQuery') return stateSinkTypes(query.inner, types, planning);
  if (query.kind !== 'select' || query.items.some(({ expression }) => expression.kind === 'star')) return;
  query.items.forEach(({ expression }, position) => {
    const [call, type] = [withoutParentheses(expression), types[position]];
    // Flink does not cut text to its column's length.
    if (type && planning.analysis.declaredCalls.has(call)) planning.statedTypes.set(call, isText(type) ? STRING : type);
  });
}

/**
 * CREATE FUNCTION names a class and no types, so a call's type comes from a CAST around it. A key has the type that
 * the same call has as an item. An item with no CAST is taken to give a STRING.
 */
export function stateResultTypes({ node, groupKeys }: BoundSelect, { analysis, statedTypes, warn }: Planning): void {
  if (!analysis.declaredCalls.size) return;
  for (const { expression } of node.items) {
    const item = withoutParentheses(expression);
    const call = item.kind === 'cast' ? withoutParentheses(item.operand) : item;
    const name = analysis.declaredCalls.get(call);
    if (name === undefined) continue;
    if (call === item && !statedTypes.has(call)) {
      warn(assumedResult(call, name, 'STRING'));
      statedTypes.set(call, STRING);
    }
    const key = groupKeys?.find(call)?.key;
    const type = statedTypes.get(call) ?? analysis.types.get(item);
    if (key && type && !statedTypes.has(key)) statedTypes.set(key, type);
  }
}
