import { commonType } from '../analysis/types/common-type.js';
import { BOOLEAN, isApproximate, isText, withNullable } from '../analysis/types/families.js';
import type { Span } from '../source/span.js';
import type { Expression, Join } from '../syntax/tree/index.js';
import { conjunctsOf, hasSubquery } from '../syntax/walk.js';
import { requireAppends, untimed, updates } from './changes.js';
import { columnOf, inputsReadBy } from './columns.js';
import { invalid, type Planning } from './context.js';
import { requireShallow } from './depth.js';
import { callOf, castTo, mapInputs, type Scalar } from './expressions/index.js';
import { requireKeyType, type Rows } from './from.js';
import { timeRangeOf } from './interval-joins.js';
import type { JoinKey, JoinType, PlanColumn, PlanNode, RegularJoin } from './nodes.js';
import { Refusal } from './refusal.js';
import { RowLayout } from './row-layout.js';
import { joinAsOf } from './temporal-joins.js';
import { isSameWindow } from './windows.js';

/** One conjunct of a join's condition, over the left's columns and then the right's. */
export interface JoinTerm {
  readonly condition: Scalar;
  /** Present if it is `a = b`. */
  readonly equated?: readonly [Scalar, Scalar];
  readonly written?: Expression;
}

export interface JoinSides {
  readonly type: JoinType;
  readonly left: PlanNode;
  readonly right: PlanNode;
  readonly layout: RowLayout;
  readonly span: Span;
}

export function planJoin(
  join: Join,
  left: Rows,
  right: Rows,
  where: readonly Expression[],
  correlation: readonly JoinTerm[] = [],
): Rows {
  const type = join.type === 'comma' || join.type === 'cross' ? 'inner' : join.type;
  const layout = left.layout.beside(right.layout);
  const shared = (layout.planning.analysis.merges.get(join) ?? []).map(
    (merge) => [layout.valueOf(merge.left, join.right), layout.valueOf(merge.right, join.right)] as const,
  );
  const { timeZone } = layout.planning;
  const terms: JoinTerm[] = [
    ...correlation,
    ...(join.on ? conjunctsOf(join.on).map((conjunct) => termOf(conjunct, layout)) : []),
    ...shared.map((pair) => ({ condition: callOf('=', [...pair], timeZone), equated: pair })),
  ];
  const ofWhere = type === 'inner' ? where.flatMap((conjunct) => termIfOnBothSides(conjunct, layout, left.node)) : [];
  const sides = { type, left: left.node, right: right.node, layout, span: join.right };
  const node =
    join.right.kind !== 'join' && join.right.asOf
      ? joinAsOf(join.right, sides, terms, ofWhere)
      : joinOn(sides, [...terms, ...ofWhere]);
  requireShallow(node, join.right);
  return { node, layout: left.layout.beside(right.layout, node) };
}

export function termOf(written: Expression, layout: RowLayout): JoinTerm {
  const isEquality = written.kind === 'binary' && written.operator === '=';
  return {
    condition: layout.condition(written),
    equated: isEquality ? [layout.value(written.left), layout.value(written.right)] : undefined,
    written,
  };
}

/** A WHERE may also speak of tables that are joined later. */
function termIfOnBothSides(conjunct: Expression, layout: RowLayout, left: PlanNode): JoinTerm[] {
  try {
    const term = hasSubquery(conjunct) ? undefined : termOf(conjunct, layout);
    return term && sideOf(term.condition, left) === undefined ? [term] : [];
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
}

export function shifted(scalar: Scalar, by: number): Scalar {
  return mapInputs(scalar, (input) => ({ ...input, index: input.index + by }));
}

export function sideOf(scalar: Scalar, left: PlanNode): 'left' | 'right' | undefined {
  const sides = new Set(inputsReadBy(scalar).map((index) => (index < left.columns.length ? 'left' : 'right')));
  return sides.size === 1 ? [...sides][0] : undefined;
}

type JoinCondition = Pick<RegularJoin, 'keys' | 'conditions'>;

export function splitTerms(terms: readonly JoinTerm[], left: PlanNode, planning: Planning): JoinCondition {
  const keys: JoinKey[] = [];
  const conditions: Scalar[] = [];
  for (const term of terms) {
    const key = keyOf(term, left, planning);
    if (key) keys.push(key);
    else conditions.push(term.condition);
  }
  return { keys, conditions };
}

export function regularJoinOf(
  sides: Pick<JoinSides, 'type' | 'left' | 'right'>,
  condition: JoinCondition,
  { mode, state }: Planning,
): RegularJoin {
  const { type, left, right } = sides;
  const atEnd = mode === 'batch';
  const columns = joinedColumns(sides, false).map(untimed);
  return { kind: 'regularJoin', type, left, right, ...condition, atEnd, ttl: atEnd ? undefined : state.ttl, columns };
}

/** A window join if the terms equate the bounds of both sides, an interval join if they bound their times, or else a regular one. */
export function joinOn(sides: JoinSides, terms: readonly JoinTerm[]): PlanNode {
  const { type, left, right, layout, span } = sides;
  const { keys, conditions } = splitTerms(terms, left, layout.planning);
  const boundKey = (role: 'start' | 'end'): (typeof keys)[number] | undefined =>
    keys.find((key) => {
      const [own, other] = [columnOf(key.left, left)?.bound, columnOf(key.right, right)?.bound];
      return own?.role === role && other?.role === role && isSameWindow(own.window, other.window);
    });
  const [start, end] = [boundKey('start'), boundKey('end')];
  const window = end && columnOf(end.left, left)?.bound?.window;
  // A group window's bounds mean nothing to Flink's joins. Where a window join can stand in, it gives the same rows sooner.
  const mustBeRegular = window?.form === 'group' && (window.time === 'processing' || updates(left) || updates(right));
  if (start && window && !mustBeRegular && end.left.kind === 'input' && end.right.kind === 'input') {
    if (window.time === 'processing') invalid(span, 'Flink has no window join on processing time');
    for (const side of [left, right]) requireAppends(side, 'a window join', span);
    // Sessions that end together need not start together.
    const others = keys.filter((key) => key !== end && (key !== start || window.kind === 'SESSION'));
    if (window.kind === 'SESSION' && window.form === 'tvf')
      layout.planning.warn({
        span,
        message: 'depending on its plan, Flink joins sessions that end together even if they start apart',
        detail:
          "So does a pipeline, if both sides still have their sessions' keys, at the same places among their columns.",
      });
    const columns = joinedColumns(sides, true);
    return {
      kind: 'windowJoin',
      type,
      left,
      right,
      keys: others,
      conditions,
      window,
      leftEnd: end.left.index,
      rightEnd: end.right.index,
      columns,
    };
  }
  const range = type === 'semi' || type === 'anti' ? undefined : timeRangeOf(terms, layout, left.columns.length);
  if (!range) return regularJoinOf(sides, { keys, conditions }, layout.planning);
  for (const side of [left, right]) requireAppends(side, 'an interval join', span);
  return {
    kind: 'intervalJoin',
    type,
    left,
    right,
    keys,
    conditions,
    ...range,
    columns: joinedColumns(sides, false),
  };
}

function keyOf({ equated, written }: JoinTerm, left: PlanNode, { timeZone }: Planning): JoinKey | undefined {
  const own = equated?.find((value) => sideOf(value, left) === 'left');
  const other = equated?.find((value) => sideOf(value, left) === 'right');
  if (!own || !other) return undefined;
  // A value of another type may not survive the cast to a key.
  const isExact = ({ type }: Scalar): boolean =>
    isApproximate(type) ? own.type.kind === other.type.kind : type.kind !== 'DECIMAL' || type.precision < 19;
  const common =
    isExact(own) && isExact(other) && isText(own.type) === isText(other.type)
      ? commonType([own.type, other.type])
      : undefined;
  if (!common) return undefined;
  if (written) requireKeyType(common, written);
  const alike = (value: Scalar): Scalar =>
    isText(value.type) ? value : castTo(value, withNullable(common, value.type.nullable), timeZone);
  return { left: alike(own), right: alike(shifted(other, -left.columns.length)) };
}

export function joinedColumns(
  { type, left, right }: Pick<JoinSides, 'type' | 'left' | 'right'>,
  keepsBounds: boolean,
): PlanColumn[] {
  const side = (columns: readonly PlanColumn[], padded: boolean): PlanColumn[] =>
    columns.map((column) => ({
      ...column,
      type: withNullable(column.type, padded || column.type.nullable),
      bound: keepsBounds && !padded ? column.bound : undefined,
    }));
  if (type === 'semi' || type === 'anti') return side(left.columns, false);
  if (type === 'mark') return [...side(left.columns, false), { name: 'matched', type: BOOLEAN }];
  return [
    ...side(left.columns, type === 'right' || type === 'full'),
    ...side(right.columns, type === 'left' || type === 'full'),
  ];
}
