import { commonType } from '../analysis/types/common-type.js';
import { isApproximate, isText } from '../analysis/types/families.js';
import type { Span } from '../source/span.js';
import type { Expression, Join } from '../syntax/tree/index.js';
import { conjunctsOf, hasSubquery } from '../syntax/walk.js';
import { columnAt, columnOf, inputsReadBy, nullable } from './columns.js';
import { invalid, unsupported } from './context.js';
import { requireShallow } from './depth.js';
import { callOf, castTo, mapInputs, type Scalar } from './expressions/index.js';
import { requireKeyType, type Rows } from './from.js';
import { timeRangeOf } from './interval-joins.js';
import type { JoinType, PlanColumn, PlanNode, WindowJoin } from './nodes.js';
import { Refusal } from './refusal.js';
import { Scope, type NamedValue } from './scope.js';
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
  readonly scope: Scope;
  readonly span: Span;
}

export function planJoin(join: Join, left: Rows, right: Rows, where: readonly Expression[]): Rows {
  const type = join.type === 'comma' || join.type === 'cross' ? 'inner' : join.type;
  const scope = scopeOverBoth(left, right, 0);
  const shared = sharedColumns(join, left, right);
  const { timeZone } = scope.planning;
  const terms: JoinTerm[] = [
    ...(join.on ? conjunctsOf(join.on).map((conjunct) => termOf(conjunct, scope)) : []),
    ...shared.map(({ pair }) => ({ condition: callOf('=', [...pair], timeZone), equated: pair })),
    ...(type === 'inner' ? where.flatMap((conjunct) => termIfOnBothSides(conjunct, scope, left.node)) : []),
  ];
  const node = joinOn({ type, left: left.node, right: right.node, scope, span: join.right }, terms);
  requireShallow(node, join.right);
  const merged = shared.map(({ name, pair }): NamedValue => {
    const [first, second] = pair.map((value) =>
      mapInputs(value, (input) => ({ ...input, type: columnAt(node, input.index).type })),
    ) as [Scalar, Scalar];
    return {
      name,
      value: type === 'full' ? callOf('COALESCE', [first, second], timeZone) : type === 'right' ? second : first,
    };
  });
  return {
    node,
    scope: new Scope(node, scope.relations, scope.planning, [
      ...merged,
      ...left.scope.merged.filter(({ name }) => !merged.some((column) => column.name === name)),
    ]),
  };
}

/** `leftDepth` is 1 if the right side is a subquery of the left. */
export function scopeOverBoth(left: Rows, right: Rows, leftDepth: number): Scope {
  const width = left.node.columns.length;
  const relations = [
    ...left.scope.relations.map((relation) => ({ ...relation, depth: leftDepth })),
    ...right.scope.relations.map((relation) => ({ ...relation, first: relation.first + width })),
  ];
  return new Scope(
    { columns: [...left.node.columns, ...right.node.columns] },
    relations,
    left.scope.planning,
    left.scope.merged,
  );
}

export function termOf(written: Expression, scope: Scope): JoinTerm {
  const isEquality = written.kind === 'binary' && written.operator === '=';
  return {
    condition: scope.condition(written),
    equated: isEquality ? [scope.type(written.left), scope.type(written.right)] : undefined,
    written,
  };
}

/** A WHERE may also speak of tables that are joined later. */
function termIfOnBothSides(conjunct: Expression, scope: Scope, left: PlanNode): JoinTerm[] {
  try {
    const term = hasSubquery(conjunct) ? undefined : termOf(conjunct, scope);
    return term && sideOf(term.condition, left) === undefined ? [term] : [];
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
}

function sharedColumns(
  { natural, using = [], right: place }: Join,
  left: Rows,
  right: Rows,
): { name: string; pair: readonly [Scalar, Scalar] }[] {
  const common = left.node.columns.filter(({ name }) => right.node.columns.some((column) => column.name === name));
  const names = natural ? common.map(({ name }) => ({ ...place, name, form: 'quoted' as const })) : using;
  return names.map((identifier) => {
    const [first, second] = [left, right].map(({ scope }) =>
      scope.type({ ...identifier, kind: 'name', parts: [identifier] }),
    ) as [Scalar, Scalar];
    return { name: identifier.name, pair: [first, shifted(second, left.node.columns.length)] };
  });
}

export function shifted(scalar: Scalar, by: number): Scalar {
  return mapInputs(scalar, (input) => ({ ...input, index: input.index + by }));
}

export function sideOf(scalar: Scalar, left: PlanNode): 'left' | 'right' | undefined {
  const sides = new Set(inputsReadBy(scalar).map((index) => (index < left.columns.length ? 'left' : 'right')));
  return sides.size === 1 ? [...sides][0] : undefined;
}

/** A window join if the terms equate the bounds of both sides, and an interval join if they bound their times. */
export function joinOn(sides: JoinSides, terms: readonly JoinTerm[]): PlanNode {
  const { type, left, right, scope, span } = sides;
  const keys: WindowJoin['keys'][number][] = [];
  const conditions: Scalar[] = [];
  for (const term of terms) {
    const key = keyOf(term, sides);
    if (key) keys.push(key);
    else conditions.push(term.condition);
  }
  const boundKey = (role: 'start' | 'end'): (typeof keys)[number] | undefined =>
    keys.find((key) => {
      const [own, other] = [columnOf(key.left, left)?.bound, columnOf(key.right, right)?.bound];
      return own?.role === role && other?.role === role && isSameWindow(own.window, other.window);
    });
  const [start, end] = [boundKey('start'), boundKey('end')];
  const window = end && columnOf(end.left, left)?.bound?.window;
  if (start && window && end.left.kind === 'input' && end.right.kind === 'input') {
    if (window.time === 'processing') invalid(span, 'Flink has no window join on processing time');
    // Sessions that end together need not start together.
    const others = keys.filter((key) => key !== end && (key !== start || window.kind === 'SESSION'));
    if (window.kind === 'SESSION' && window.form === 'tvf')
      scope.planning.warn({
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
  const range = type === 'semi' || type === 'anti' ? undefined : timeRangeOf(terms, scope, left.columns.length);
  if (range)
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
  return unsupported(span, 'this join has no window, so it would keep every row for ever', {
    fix: "equate window_start and window_end of two equal windows, or bound one side's time attribute by the other's",
  });
}

function keyOf({ equated, written }: JoinTerm, { left, scope }: JoinSides): WindowJoin['keys'][number] | undefined {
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
    isText(value.type) ? value : castTo(value, nullable(common, value.type.nullable), scope.planning.timeZone);
  return { left: alike(own), right: alike(shifted(other, -left.columns.length)) };
}

function joinedColumns({ type, left, right }: JoinSides, keepsBounds: boolean): PlanColumn[] {
  const side = (columns: readonly PlanColumn[], padded: boolean): PlanColumn[] =>
    columns.map((column) => ({
      ...column,
      type: nullable(column.type, padded || column.type.nullable),
      bound: keepsBounds && !padded ? column.bound : undefined,
    }));
  if (type === 'semi' || type === 'anti') return side(left.columns, false);
  return [
    ...side(left.columns, type === 'right' || type === 'full'),
    ...side(right.columns, type === 'left' || type === 'full'),
  ];
}
