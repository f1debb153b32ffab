import { describeDuration, durationOf } from '../../analysis/durations.js';
import { asAuxiliary, BOUND_NAMES, isGroupWindowCall, type Window } from '../../analysis/windows.js';
import { describeType } from '../../plan/expressions/index.js';
import { applyEdits, type Edit } from '../../source/edits.js';
import { tokensIn } from '../../syntax/lexer.js';
import { lastPart, type Expression } from '../../syntax/tree/index.js';
import { conjunctsOf, keysOf } from '../../syntax/walk.js';
import { quoteName } from '../sql-text.js';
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
  const add = (role: string, node: Expression): void => {
    const key = normalText(node, script.text);
    if (node.kind !== 'star' && !isGroupWindowCall(node) && !BOUNDS.has(key))
      parts.set(`${role} ${key}`, script.text.slice(node.start, node.end));
  };
  for (const { items, where, having, groupBy, distinct } of nodesOf(script.statements, 'select')) {
    for (const { expression } of items) if (expression.kind !== 'name') add('result', expression);
    for (const clause of [where, having])
      for (const test of clause ? conjunctsOf(clause.body) : []) add('filter', test);
    for (const key of groupBy?.elements.flatMap(keysOf) ?? []) add('key', key);
    if (distinct) parts.set('distinct', 'DISTINCT');
  }
  for (const { on, type } of nodesOf(script.statements, 'join'))
    for (const test of on ? conjunctsOf(on) : []) add(type, test);
  const last = script.statements.at(-1);
  const [outer] = nodesOf(last, 'select');
  outer?.items.forEach(({ expression }, index) => {
    parts.set(
      `column ${index} ${normalText(expression, script.text)}`,
      script.text.slice(expression.start, expression.end),
    );
  });
  return parts;
}

/** Without case, spaces and qualifiers, and with each auxiliary call as its bound. */
function normalText(expression: Expression, text: string): string {
  const edits: Edit[] = [];
  const functions = new Set<unknown>(nodesOf(expression, 'call').map(({ name }) => name));
  visitNodes(expression, (node) => {
    const auxiliary = node.kind === 'call' ? asAuxiliary(node) : undefined;
    if (auxiliary) edits.push({ ...node, text: quoteName(BOUND_NAMES[auxiliary.role]) });
    if (node.kind === 'name' && !functions.has(node)) edits.push({ ...node, text: quoteName(lastPart(node).name) });
    return !auxiliary;
  });
  const edited = applyEdits(text, edits, expression);
  const tokens = tokensIn(edited, { start: 0, end: edited.length });
  return tokens.map(({ key, start, end }) => key || edited.slice(start, end)).join(' ');
}
