import type { Expression } from '../../syntax/tree/index.js';
import { conjunctsOf, findNode, present, withoutParentheses } from '../../syntax/walk.js';
import type { BoundJoin } from '../bind/join-kinds.js';
import type { Analysis, BoundSelect } from '../bound.js';
import { isBefore } from '../flink-versions.js';
import { isAggregateCall, isUnrepeatable } from '../functions.js';
import type { Relation } from '../scope.js';
import { boundsIn } from '../shape-index.js';
import type { Demand } from './demand.js';

/** Whether the planner may leave out steps that this SELECT spells, or take one for another kind. */
export function mayBePlannedOtherwise(
  select: BoundSelect,
  demand: Demand,
  tightening: ReadonlySet<Expression>,
  analysis: Analysis,
): boolean {
  const { node, place, joins, scope } = select;
  const conjuncts = present([node.where?.body, node.having?.body, ...joins.map((join) => join.node.on)]).flatMap(
    conjunctsOf,
  );
  const limit = place.ordered?.limit;
  const isDroppedSubquery = (inner: Expression): boolean => inner.kind === 'subquery' && !demand.reaches(inner.query);
  return (
    conjuncts.some((part) => mayBeConstantlyFalse(part) || tightening.has(part)) ||
    (limit?.kind === 'literal' && Number(limit.value) === 0) ||
    (scope.hasSubquery && node.items.some(({ expression }) => findNode(expression, isDroppedSubquery))) ||
    (node.distinct && isDistinctAlready(select)) ||
    joins.some((join) => mayBeDropped(join, demand, analysis) || joinsGroupWindows(join)) ||
    (joins.some(({ kind }) => kind === 'interval') && conjuncts.some((part) => convertsTime(part, analysis)))
  );
}

function mayBeConstantlyFalse(condition: Expression): boolean {
  if (condition.kind === 'literal') return condition.value !== 'TRUE';
  const isNull = (node: Expression): boolean => node.kind === 'literal' && node.type === 'null';
  if (condition.kind === 'binary' && (isNull(condition.left) || isNull(condition.right))) return true;
  if (condition.kind === 'binary' && condition.operator === '=') {
    const [left, right] = [condition.left, condition.right].map(withoutParentheses);
    if (left?.kind === 'literal' && right?.kind === 'literal') return left.value !== right.value;
  }
  const varies = (node: Expression): boolean =>
    node.kind === 'name' ||
    node.kind === 'subquery' ||
    (node.kind === 'call' && node.over !== undefined) ||
    isAggregateCall(node) ||
    isUnrepeatable(node);
  return !findNode(condition, varies);
}

/** From 2.0 the planner may drop a LEFT JOIN that adds no column, if it finds one row at most. */
function mayBeDropped({ node, right, kind }: BoundJoin, demand: Demand, { flink }: Analysis): boolean {
  if (node.type !== 'left' || kind !== 'regular' || isBefore(flink, '2.0')) return false;
  return right.every(
    ({ source, shape }) => source && !demand.usedSources.has(source) && (shape.uniqueKeys || !shape.stored),
  );
}

/** Their bounds are opaque to the planner, so this is a regular join, though the binder takes it for a window join. */
function joinsGroupWindows({ kind, left, right }: BoundJoin): boolean {
  const isGrouped = ({ shape }: Relation): boolean =>
    boundsIn(shape).some(({ facts }) => facts.bound?.windows[0].form === 'group');
  return kind === 'window' && (left.some(isGrouped) || right.some(isGrouped));
}

/** The planner sees a key under another name, and through a CAST. */
function isDistinctAlready({ results, scope }: BoundSelect): boolean {
  const names = new Set(results.flatMap(({ column }) => column.sources.map(({ name }) => name)));
  return scope.relations.some(
    ({ shape }) =>
      shape.changes.kind !== 'updates' && shape.uniqueKeys?.some((key) => key.every((name) => names.has(name))),
  );
}

/** Times of two kinds, or under a function or a CAST, make no interval join, though the binder takes it for one. */
function convertsTime(condition: Expression, { references }: Analysis): boolean {
  const holds = (expression: Expression, kind: string): boolean =>
    findNode(expression, (node) => node.kind === 'name' && references.get(node)?.column.facts.attribute === kind) !==
    undefined;
  const converts = (node: Expression): boolean =>
    (node.kind === 'call' || node.kind === 'cast' || node.kind === 'case') &&
    (holds(node, 'event') || holds(node, 'processing'));
  return (holds(condition, 'event') && holds(condition, 'processing')) || findNode(condition, converts) !== undefined;
}
