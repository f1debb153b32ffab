import {
  lastPart,
  type FromItem,
  type FunctionTable,
  type Join,
  type MatchRecognize,
  type TableSource,
} from '../../syntax/tree/index.js';
import { keysOf, withoutParentheses } from '../../syntax/walk.js';
import type { BoundTvf } from '../bound.js';
import { copyOf, newColumn, renamed, type Column, type ColumnFacts, type Shape } from '../columns.js';
import { Relation, Scope } from '../scope.js';
import { BOUND_NAMES, isWindowKind, readTvfArguments, type WindowKind } from '../windows.js';
import { bindCondition } from './conditions.js';
import type { Binding } from './context.js';
import { bindExpression, bindUnchecked } from './expressions.js';
import type { BoundJoin } from './join-kinds.js';
import { bindName, plainReference } from './names.js';
import { bindQuery, bindTableName } from './queries.js';

const UNKNOWN_RESULT: Shape = { columns: [], open: true };

/** Adds a FROM clause's tables to the scope. Returns its joins, innermost first. */
export function bindFrom(from: FromItem, scope: Scope, binding: Binding): BoundJoin[] {
  const joins: BoundJoin[] = [];
  const bindItem = (item: FromItem): void => {
    if (item.kind === 'parenthesizedJoin' && !item.alias) return bindItem(item.inner);
    if (item.kind !== 'join') return scope.add(bindSource(item, scope, binding));
    const first = scope.relations.length;
    bindItem(item.left);
    const middle = scope.relations.length;
    bindItem(item.right);
    const [left, right] = [scope.relations.slice(first, middle), scope.relations.slice(middle)];
    const join = { node: item, left, right, merged: mergedNames(item, left, right) };
    if (item.on) bindCondition(item.on, scope, binding);
    for (const name of join.merged) mergeColumns(name, join, scope, binding);
    joins.push(join);
  };
  bindItem(from);
  return joins;
}

function mergedNames({ natural, using = [] }: Join, left: readonly Relation[], right: readonly Relation[]): string[] {
  if (!natural) return using.map(({ name }) => name);
  const names = right.flatMap(({ columns }) => columns.map(({ name }) => name));
  return names.filter((name) => left.some((relation) => relation.known(name)));
}

function mergeColumns(name: string, { left, right }: BoundJoin, scope: Scope, binding: Binding): void {
  const [first, second] = [left, right].map((side) =>
    (side.find((relation) => relation.known(name)) ?? side.find(({ shape }) => shape.open))?.column(name),
  );
  if (!first || !second) return;
  binding.boundPairs.equate(first, second);
  scope.merge({ ...copyOf(first), sources: [first, second] });
}

function bindSource(source: TableSource, scope: Scope, binding: Binding): Relation {
  const shape = renamed(shapeOf(source, scope, binding), source.alias?.columns);
  binding.results.set(source, shape);
  if (source.asOf) bindExpression(source.asOf, scope, binding);
  const names = source.alias ? [source.alias.name] : source.kind === 'namedTable' ? source.name.parts : [];
  const path = names.map(({ name }) => name);
  return new Relation(source, path, shape);
}

function shapeOf(source: TableSource, scope: Scope, binding: Binding): Shape {
  switch (source.kind) {
    case 'namedTable':
      return bindTableName(source.name, binding);
    case 'derivedTable':
      return bindQuery(source.query, source.lateral ? scope : scope.parent, { named: !source.alias?.columns }, binding);
    case 'functionTable':
      if (isWindowKind(source.call.key)) return bindWindowTvf(source, source.call.key, scope, binding);
      // Beside a DESCRIPTOR, a bare name can be a table or a model, as in Confluent's KEY_SEARCH_AGG.
      if (source.call.args.some(({ kind }) => kind === 'descriptor')) bindUnchecked([source.call], binding);
      else bindExpression(source.call, scope, binding);
      return UNKNOWN_RESULT;
    case 'matchRecognize':
      return bindMatchRecognize(source, scope, binding);
    case 'parenthesizedJoin': {
      const inner = new Scope(scope.parent);
      bindFrom(source.inner, inner, binding);
      return { columns: inner.relations.flatMap(({ columns }) => columns), open: true };
    }
    case 'reshaped':
      return { columns: bindSource(source.input, scope, binding).columns, open: true };
  }
}

function bindWindowTvf(source: FunctionTable, kind: WindowKind, scope: Scope, binding: Binding): Shape {
  const { call } = source;
  const { input, partitionBy, timeColumn, intervals, offset } = readTvfArguments(kind, call);
  const inputShape = input ? bindQuery(input, scope.parent, { named: true, tvfInput: true }, binding) : UNKNOWN_RESULT;
  const inputScope = new Scope();
  const relation = new Relation(undefined, input?.kind === 'tableQuery' ? [lastPart(input.name).name] : [], inputShape);
  inputScope.add(relation);
  for (const key of partitionBy) bindExpression(key, inputScope, binding);
  const time = timeColumn && bindName(timeColumn, inputScope, binding)?.column;
  const partition = partitionBy.flatMap(keysOf);
  const collisions = Object.values(BOUND_NAMES).filter((name) => relation.known(name));
  const window: BoundTvf = {
    form: 'tvf',
    kind,
    call,
    source,
    time,
    intervals,
    offset,
    input,
    partition,
    collisions,
    uses: [],
  };
  const sessionKeys = new Map(
    partition.map((key) => [plainReference(key, binding.references)?.column, { window, key }]),
  );
  binding.statement.tvfs.push(window);

  const bounds = (['start', 'end', 'time'] as const).map((role) => {
    const facts: ColumnFacts =
      role === 'time'
        ? { clock: time?.facts.clock, attribute: time?.facts.attribute }
        : { clock: 'wall', attribute: 'none' };
    return newColumn(BOUND_NAMES[role], { ...facts, bound: { role, windows: [window], aggregated: false } });
  });
  // The bounds of an earlier window are plain values to the queries above this one.
  const passed = relation.columns.map((column) => ({
    ...copyOf(column, column.name, {
      ...column.facts,
      bound: undefined,
      fromBound: undefined,
      fixedBy: undefined,
      sessionKey: sessionKeys.get(column),
    }),
    hidden: column.hidden,
  }));
  binding.sureFilters.stopAt(passed);
  return { ...inputShape, columns: [...passed, ...bounds], bareTvf: true };
}

/** Pattern variables are not resolved: only the result's columns matter to the queries around it. */
function bindMatchRecognize(source: MatchRecognize, scope: Scope, binding: Binding): Shape {
  const input = bindSource(source.input, scope, binding);
  bindUnchecked(
    [...source.measures, ...source.definitions].map(({ expression }) => expression),
    binding,
  );
  const columnNamed = (expression: MatchRecognize['partitionBy'][number] | undefined): Column | undefined =>
    expression?.kind === 'name' ? input.column(lastPart(expression).name) : undefined;
  const keys = source.partitionBy.map(columnNamed).filter((column) => column !== undefined);
  const measures = source.measures.map(({ expression, alias }) => {
    const node = withoutParentheses(expression);
    let facts: ColumnFacts = { structured: true };
    if (node.kind === 'call' && node.key === 'MATCH_PROCTIME') facts = { clock: 'instant', attribute: 'processing' };
    if (node.kind === 'call' && node.key === 'MATCH_ROWTIME') {
      facts = { clock: node.args.length ? columnNamed(node.args[0])?.facts.clock : 'wall', attribute: 'event' };
    }
    return newColumn(alias?.name ?? '', facts);
  });
  return { columns: [...keys, ...measures], open: source.allRows || keys.length < source.partitionBy.length };
}
