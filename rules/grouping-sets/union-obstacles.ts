import { plainReference } from '../../src/analysis/bind/names.js';
import { windowsBoundedBy, windowsIn } from '../../src/analysis/bounded-windows.js';
import type { Column } from '../../src/analysis/columns.js';
import { hasPlaceholder } from '../../src/analysis/durations.js';
import {
  computesArgument,
  GROUPING_FUNCTIONS,
  isAggregateCall,
  isUnknownCall,
  isUnrepeatable,
} from '../../src/analysis/functions.js';
import type { Problem } from '../../src/source/diagnostic.js';
import type { Expression } from '../../src/syntax/tree/index.js';
import { findNode, hasSubquery, ownExpressions, present, walk } from '../../src/syntax/walk.js';
import { holdsEveryKey } from '../engine/held-keys.js';
import { streams } from '../engine/rule.js';
import { sealedBoundsOf } from './sealed-bounds.js';
import type { Site } from './site.js';

type Obstacle = Pick<Problem, 'message' | 'detail' | 'fix'>;

/** Why a UNION ALL of plain GROUP BYs might not give the same rows. */
export function unionObstacle(site: Site): Obstacle | undefined {
  return (
    windowObstacle(site) ??
    orderObstacle(site) ??
    readerObstacle(site) ??
    distinctObstacle(site) ??
    regroupingObstacle(site) ??
    textObstacle(site) ??
    expressionObstacle(site)
  );
}

/** The expressions that see a group's keys, with NULL for those rolled up. */
export function groupedExpressions({ select: { node, place } }: Site): Expression[] {
  const windows =
    node.windows?.body.flatMap(({ specification }) => [
      ...specification.partitionBy,
      ...specification.orderBy.map((item) => item.expression),
    ]) ?? [];
  const sortKeys = place.ordered?.orderBy.map(({ expression }) => expression) ?? [];
  return present([
    ...node.items.map(({ expression }) => expression),
    node.having?.body,
    ...windows,
    node.qualify?.body,
    ...sortKeys,
  ]);
}

function columnsAmong(keys: Iterable<Expression>, { context }: Site): Column[] {
  return [...keys].flatMap((key) => plainReference(key, context.analysis.references)?.column ?? []);
}

function rolledUpColumnsOf(site: Site): Column[] {
  return columnsAmong(
    [...site.keys].flatMap(([id, key]) => (site.rolledUp.has(id) ? [key] : [])),
    site,
  );
}

function windowObstacle(site: Site): Obstacle | undefined {
  const { context, select, sets } = site;
  if (!streams(context.statement)) return batchObstacle(site);
  const windows = windowsIn(windowsBoundedBy(select.keys));
  if (windows.some(({ kind }) => kind === 'SESSION')) {
    return {
      message: 'they stand over a SESSION window',
      detail: 'With grouping sets Flink forms other sessions than it does for each set alone.',
    };
  }
  if (windows.some(({ time }) => time?.facts.attribute === 'processing')) {
    return {
      message: 'they stand over a processing-time window',
      detail: 'Each branch would read the clock for itself, so their totals would not add up.',
    };
  }
  if (windows.length && sets.some((set) => !windowsBoundedBy(columnsAmong(set.values(), site)).length)) {
    const detail = 'Branches with both bounds would become window aggregates, and drop late rows that are counted now.';
    return { message: 'some sets lack a window bound', detail };
  }
  const { obstacle } = sealedBoundsOf(site);
  if (obstacle) {
    const step = obstacle.step
      ? `line ${context.lineOf(obstacle.step.start)} tests`
      : 'a query that the script does not show may test';
    return {
      message: `${step} a window bound together with other columns`,
      detail:
        'A filter can fold in one branch until it fixes the bound, and Flink then runs that branch as a plain aggregate, which emits updates.',
    };
  }
  const time = rolledUpColumnsOf(site).find(
    ({ facts }) => facts.attribute === 'event' || facts.attribute === 'processing',
  );
  return (
    time && {
      message: `the time attribute ${time.name} is rolled up`,
      detail: 'Flink refuses a UNION ALL of a time attribute and a NULL.',
    }
  );
}

function orderObstacle({ select, context }: Site): Obstacle | undefined {
  const { order } = context.readers().reach;
  const step = [...select.outputs.values()].map((column) => order.get(column)).find((span) => span);
  return (
    step && { message: `the aggregate on line ${context.lineOf(step.start)} would see their rows in another order` }
  );
}

/** Steps above under which Flink fails to plan a branch. */
function readerObstacle(site: Site): Obstacle | undefined {
  const { select, keys, rolledUp, context } = site;
  const { analysis, statement } = context;
  const { reach } = context.readers();
  const columns = [...select.outputs.values()];
  const isRolledUp = (node: Expression): boolean => rolledUp.has(statement.identity.of(node));
  const mayFold = select.node.having && findNode(select.node.having.body, isRolledUp);
  const correlates = analysis.statements.some(({ selects }) => selects.some(({ scope }) => scope.correlated));
  if (mayFold && correlates && columns.some((column) => reach.condition.has(column)))
    return {
      message: 'their HAVING can empty a branch, and a correlated subquery may read them',
      detail: 'Flink then fails with "unexpected correlate variable".',
    };
  const mayReadClock = windowsIn(windowsBoundedBy(select.keys)).some(({ time }) => time?.facts.attribute !== 'event');
  if (!mayReadClock || !streams(statement)) return undefined;
  const hasComputed =
    [...keys.values()].some(({ kind }) => kind !== 'name') ||
    groupedExpressions(site).some((expression) => findNode(expression, computesArgument));
  const unread = hasComputed ? columns.find((column) => !reach.value.has(column)) : undefined;
  return (
    unread && {
      message: `nothing reads ${unread.name}, and their window may be of processing time`,
      detail: 'Flink can then fail to plan a branch, with "Non-mergeable".',
      fix: 'declare the table, or give its schema',
    }
  );
}

function batchObstacle(site: Site): Obstacle | undefined {
  const { select, context } = site;
  if (!windowsBoundedBy(select.keys).length) return undefined;
  const isRowtime = (node: Expression): boolean =>
    plainReference(node, context.analysis.references)?.column.facts.attribute === 'event';
  if (!ownExpressions(select.node).some((expression) => findNode(expression, isRowtime))) return undefined;
  return {
    message: 'they read a rowtime through a window TVF in batch mode',
    detail: 'Flink fails with "Type mismatch" on a branch that does so and reads fewer columns.',
  };
}

/** Flink takes the keys for unique and drops the DISTINCT, though a rolled-up key and a real NULL can give equal rows. */
function distinctObstacle({ select: { node }, keys, context }: Site): Obstacle | undefined {
  if (!node.distinct) return undefined;
  const selected = new Set(node.items.map(({ expression }) => context.statement.identity.of(expression)));
  if (![...keys.keys()].every((id) => selected.has(id))) return undefined;
  return {
    message: 'Flink ignores a DISTINCT that holds every key, and would not over a union',
    detail: 'A rolled-up key and a real NULL can give equal rows. Flink keeps both now.',
    fix: 'remove DISTINCT',
  };
}

/** It drops a step above for the same reason. */
function regroupingObstacle(site: Site): Obstacle | undefined {
  const { select, context } = site;
  const { groupings } = context.readers();
  for (const grouping of windowsIn(windowsBoundedBy(select.keys)).flatMap((window) => groupings.get(window) ?? [])) {
    const isAbove = grouping.step !== select.node;
    if (isAbove && holdsEveryKey(grouping, site))
      return {
        message: `the step on line ${context.lineOf(grouping.step.start)} takes all their keys for unique`,
        detail: 'Over a union Flink would no longer know that, and would run a plain aggregate, which emits updates.',
      };
  }
  return undefined;
}

function textObstacle(site: Site): Obstacle | undefined {
  const { select, keys, context } = site;
  const { node, scope } = select;
  if (node.items.some(({ expression }) => expression.kind === 'star'))
    return { message: 'the SELECT has a *', fix: 'list the columns' };
  const hidesColumns = (expression: Expression): boolean => expression.kind === 'name' && hasPlaceholder(expression);
  const hasDirective = context.layout.triviaIn(node).some(({ kind }) => kind === 'directive');
  if (hasDirective || [...keys.values(), ...node.items.map(({ expression }) => expression)].some(hidesColumns)) {
    return { message: 'a template may stand for some of the columns or clauses' };
  }
  if (scope.correlated || select.seenBySubquery || [...keys.values()].some(hasSubquery))
    return { message: 'a correlated subquery is involved' };
  let source = select.unrepeatableInput;
  for (const expression of groupedExpressions(site))
    walk(expression, (inner) => {
      const call = isAggregateCall(inner) ? findNode(inner, isUnrepeatable) : undefined;
      source ??= call && context.layout.flat(call);
    });
  return source === undefined ? undefined : { message: `${source} would give each branch other rows` };
}

function expressionObstacle(site: Site): Obstacle | undefined {
  const { context, keys, rolledUp } = site;
  const { layout, statement, analysis } = context;
  const idOf = (node: Expression): number => statement.identity.of(node);
  const rolledUpColumns = new Set<Column | undefined>(rolledUpColumnsOf(site));
  let obstacle: Obstacle | undefined;
  const visit = (node: Expression): boolean => {
    if (obstacle || keys.has(idOf(node)) || site.matcher.foldsRows(node)) return false;
    if (node.kind === 'call' && GROUPING_FUNCTIONS.has(node.key)) {
      if (!node.args.every((argument) => keys.has(idOf(argument))))
        obstacle = { message: `an argument of ${node.key} is not a key` };
      return false;
    }
    if (site.matcher.spelledOut(node)) {
      obstacle = {
        message: `${layout.flat(node)} holds a key without spelling it out`,
        fix: 'spell the key as GROUP BY does',
      };
    } else if (node.kind === 'name' && rolledUpColumns.has(analysis.references.get(node)?.column)) {
      obstacle = {
        message: `${layout.flat(node)} is a field of a key that is rolled up`,
        fix: 'group by the field itself',
      };
    } else if (
      node.kind === 'call' &&
      isUnknownCall(node) &&
      !findNode(node, isAggregateCall) &&
      findNode(node, (inner) => rolledUp.has(idOf(inner)))
    ) {
      obstacle = {
        message: `the script does not tell whether ${layout.flat(node.name)} is a scalar or an aggregate function`,
        detail: 'A scalar function sees NULL for a key that is rolled up, and an aggregate sees its real values.',
        fix: 'if it is a scalar function, call it in an outer SELECT',
      };
    }
    return true;
  };
  for (const expression of groupedExpressions(site)) site.matcher.walk(expression, visit);
  return obstacle;
}
