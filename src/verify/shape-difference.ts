import { describeDuration, durationOf } from '../analysis/durations.js';
import { describeType } from '../analysis/types/describe-type.js';
import { asAuxiliary, BOUND_NAMES, isGroupWindowCall, type Window } from '../analysis/windows.js';
import { quoteName } from '../flink/sql-text.js';
import { applyEdits, type Edit } from '../source/edits.js';
import type { Span } from '../source/span.js';
import { tokensIn } from '../syntax/lexer.js';
import { dotted, lastPart, type Expression } from '../syntax/tree/index.js';
import { conjunctsOf, keysOf } from '../syntax/walk.js';
import type { Answer } from './engines/engine.js';
import { nodesOf, visitNodes } from './queries/nodes.js';
import type { Study } from './queries/study.js';

/** Whether a column is NOT NULL does not count: no reader of the rows can see it. */
export function columnDifference(before: Answer, after: Answer, named: boolean): string | undefined {
  if (before.columns.length !== after.columns.length)
    return `the old query has ${before.columns.length} columns, and the new one ${after.columns.length}`;
  for (const [index, { name, type }] of before.columns.entries()) {
    const other = after.columns[index] ?? { name, type };
    if (named && other.name !== name) return `column ${index + 1} was named ${name}, and is now ${other.name}`;
    const [was, is] = [describeType(type), describeType(other.type)];
    if (was !== is) return `the column ${name} was ${was}, and is now ${is}`;
  }
  return undefined;
}

export function planDifference({ plan: before }: Answer, { plan: after }: Answer, batch: boolean): string | undefined {
  if (!before || !after) return undefined;
  const updates = before.appendOnly && !after.appendOnly;
  const plain = before.windowAggregates > 0 && after.plainAggregates > before.plainAggregates;
  if (plain)
    return `the new query is no longer a window aggregate: it ${updates ? 'emits updates and ' : ''}keeps its state for ever`;
  if (updates) return 'the old query is append-only, and the new one emits updates';
  return !batch && before.windowAggregates > 0 && after.windowAggregates === 0
    ? 'the new query is no longer a window aggregate'
    : undefined;
}

export function windowDifference(before: Study, after: Study): string | undefined {
  const [was, is] = [before, after].map(({ windows }) =>
    [...new Set(windows.map(describeWindow))].sort().join(' and '),
  );
  return was === is ? undefined : `the old query has ${was || 'no window'}, and the new one ${is || 'no window'}`;
}

function describeWindow({ kind, intervals, offset, time }: Window): string {
  const lengths = [...intervals, ...(offset ? [offset] : [])].map((interval) =>
    describeDuration(durationOf(interval) ?? 0),
  );
  return `${kind}(${lengths.join(', ')}) on ${time?.facts.attribute === 'processing' ? 'processing' : 'event'} time`;
}

/** Where rows cannot be compared, the text of a filter, key or result that only one of the queries has. */
export function textDifference(before: Study, after: Study): string | undefined {
  const [was, is] = [partsOf(before), partsOf(after)];
  const missing = (from: Map<string, string>, other: Map<string, string>): string | undefined =>
    [...from].find(([key]) => !other.has(key))?.[1];
  return missing(was, is) ?? missing(is, was);
}

const BOUNDS = new Set(Object.values(BOUND_NAMES).map(quoteName));

function partsOf({ analysis: { script }, tables }: Study): Map<string, string> {
  const parts = new Map(tables.map(({ name }) => [`table ${name}`, name]));
  // Only after a join does a qualifier say which column is meant.
  const joins = nodesOf(script.statements, 'join');
  const keyOf = (node: Expression): string => normalText(node, script.text, joins.length > 0);
  const textOf = ({ start, end }: Span): string => script.text.slice(start, end);
  const seen = new Map<string, number>();
  /** Two branches may have the same filter, and one of them may lose it. */
  const count = (key: string, text: string): void => {
    seen.set(key, (seen.get(key) ?? 0) + 1);
    parts.set(`${seen.get(key)} ${key}`, text);
  };
  const add = (role: string, node: Expression): void => {
    const key = keyOf(node);
    if (node.kind !== 'star' && !isGroupWindowCall(node) && !BOUNDS.has(key)) count(`${role} ${key}`, textOf(node));
  };
  const [outer] = nodesOf(script.statements.at(-1), 'select');
  for (const select of nodesOf(script.statements, 'select')) {
    const { items, where, having, qualify, groupBy, distinct } = select;
    for (const item of select === outer ? [] : items) {
      const { expression, alias } = item;
      const renames = alias && (expression.kind !== 'name' || lastPart(expression).name !== alias.name);
      if (renames) count(`result ${alias.name} ${keyOf(expression)}`, textOf(item));
      else if (expression.kind !== 'name') add('result', expression);
    }
    for (const clause of [where, having, qualify])
      for (const test of clause ? conjunctsOf(clause.body) : []) add('filter', test);
    for (const key of new Map(groupBy?.elements.flatMap(keysOf).map((node) => [keyOf(node), node])).values())
      add('key', key);
    for (const element of groupBy?.elements ?? [])
      if ('elements' in element) count(`sets ${textOf(element)}`, textOf(element));
    if (distinct) count('distinct', 'DISTINCT');
  }
  for (const { on, type, using, natural } of joins) {
    count(`join ${type} ${natural} ${using?.map(({ name }) => name).join()}`, `the ${type} join`);
    for (const test of on ? conjunctsOf(on) : []) add(type, test);
  }
  for (const { operator, all, operands } of nodesOf(script.statements, 'setOperation'))
    count(`${operator} ${all} ${operands.length}`, `the ${operator}${all ? ' ALL' : ''} of ${operands.length} queries`);
  for (const { body, end } of nodesOf(script.statements, 'ordered')) {
    const text = textOf({ start: body.end, end }).trim();
    count(`order ${text}`, text);
  }
  for (const column of nodesOf(script.statements, 'createTable').flatMap(({ columns }) => columns))
    if (column.computed) count(`computed ${column.name.name} ${keyOf(column.computed)}`, textOf(column));
  outer?.items.forEach(({ expression }, index) =>
    parts.set(`column ${index} ${keyOf(expression)}`, textOf(expression)),
  );
  return parts;
}

/** Without case and spaces, and with each auxiliary call as its bound. */
function normalText(expression: Expression, text: string, qualified: boolean): string {
  const edits: Edit[] = [];
  const functions = new Set<unknown>(nodesOf(expression, 'call').map(({ name }) => name));
  visitNodes(expression, (node) => {
    const auxiliary = node.kind === 'call' ? asAuxiliary(node) : undefined;
    if (auxiliary) edits.push({ ...node, text: quoteName(BOUND_NAMES[auxiliary.role]) });
    if (node.kind === 'name' && !functions.has(node)) {
      const isWhole = qualified && !BOUNDS.has(quoteName(lastPart(node).name));
      edits.push({ ...node, text: quoteName(isWhole ? dotted(node) : lastPart(node).name) });
    }
    return !auxiliary;
  });
  const edited = applyEdits(text, edits, expression);
  const tokens = tokensIn(edited, { start: 0, end: edited.length });
  return tokens.map(({ key, start, end }) => key || edited.slice(start, end)).join(' ');
}
