import { columnPathOf, type BoundSelect } from '../analysis/bound.js';
import type { KeyMatch } from '../analysis/group-keys.js';
import { expandGroupingSets } from '../analysis/grouping-sets.js';
import { withNullable } from '../analysis/types/families.js';
import { asAuxiliary, isGroupWindowCall, isUnmergeable, type BoundRole } from '../analysis/windows.js';
import type { Span } from '../source/span.js';
import type { Expression, GroupBy } from '../syntax/tree/index.js';
import { keysOf, ownExpressions, present, walk } from '../syntax/walk.js';
import { columnAt, columnOf, inputAt, project, signatureOf } from './columns.js';
import { unsupported } from './context.js';
import { fieldOf, type Scalar } from './expressions/index.js';
import { requireKeyType, type Rows } from './from.js';
import { cutWindowsInAggregate } from './fusion.js';
import { Measures } from './measures.js';
import type { Aggregate, PlanNode } from './nodes.js';
import { requireComputable } from './row-layout.js';
import { checkRowOrder } from './row-order.js';
import { refuseUnwindowed, type Stage } from './select.js';
import { assignWindows, boundColumns, boundsAmong, type Bounds } from './windows.js';

const BOUND_POSITIONS: Readonly<Record<BoundRole, number>> = { start: 0, end: 1, time: 2 };

/** The keys of a GROUP BY, apart from its window. */
interface Grouping {
  readonly input: PlanNode;
  readonly bounds: Bounds;
  readonly keys: readonly Scalar[];
  readonly sets: readonly (readonly number[])[];
  /** The position in the aggregate's row of each key and bound, by its signature. */
  readonly positions: ReadonlyMap<string, number>;
}

export function planAggregation({ node: select, groupKeys }: BoundSelect, groupBy: GroupBy, rows: Rows): Stage {
  const { layout } = rows;
  const { analysis, identity } = layout.planning;
  const lowered = new Map<number, Scalar>();
  const valueOfKey = (key: Expression): Scalar => {
    const value = lowered.get(identity.of(key)) ?? layout.value(key);
    requireKeyType(value.type, key);
    lowered.set(identity.of(key), value);
    return value;
  };
  const grouping = readGrouping(groupBy, rows, valueOfKey);
  const keyRow = aggregateOf(grouping, []);
  const keyAt = (match: KeyMatch | undefined): Scalar | undefined => {
    const position = match && grouping.positions.get(signatureOf(valueOfKey(match.key)));
    return position === undefined ? undefined : match?.fields.reduce(fieldOf, inputAt(keyRow, position));
  };
  const asKey = (node: Expression): Scalar | undefined => keyAt(groupKeys?.find(node));
  // The analysis cannot rule this out under a function that it does not know.
  const refuseUngrouped = (place: Span): never =>
    unsupported(place, 'this column is not grouped, and no aggregate reads it');

  const measures = new Measures({ layout, firstPosition: keyRow.columns.length, sets: grouping.sets, asKey });
  const intercept = (node: Expression): Scalar | undefined => {
    const auxiliary = asAuxiliary(node);
    if (auxiliary) return auxiliaryValue(auxiliary.property === 'PROCTIME', auxiliary.role, keyRow, node, rows);
    const value = asKey(node) ?? measures.valueOf(node);
    return value ?? (node.kind === 'name' && columnPathOf(node, analysis) ? refuseUngrouped(node) : undefined);
  };
  // All measures must be known before the aggregate is made, since a Top-N puts its column after them.
  for (const expression of ownExpressions({ ...select, where: undefined, groupBy: undefined })) {
    walk(expression, (node) => !asAuxiliary(node) && !asKey(node) && !measures.valueOf(node));
  }
  const aggregate = aggregateOf(grouping, measures.all);
  // In batch mode Flink gives a TVF's rows their windows first, and so has nothing to merge.
  const { kind, form } = aggregate.window;
  const assignsFirst =
    layout.planning.mode === 'batch' &&
    form === 'tvf' &&
    kind !== 'SESSION' &&
    measures.orderSensitive.some(isUnmergeable);
  const node = assignsFirst ? aggregate : cutWindowsInAggregate(aggregate, groupBy);
  checkRowOrder(measures.orderSensitive, node, layout.planning);
  return {
    node,
    environment: layout.environment(intercept),
    starred: (path, place) => keyAt(groupKeys?.findColumn(path)) ?? refuseUngrouped(place),
  };
}

function auxiliaryValue(
  isProctime: boolean,
  role: BoundRole,
  keyRow: Aggregate,
  place: Span,
  { layout }: Rows,
): Scalar {
  if (isProctime && keyRow.window.time !== 'processing') {
    unsupported(
      place,
      `${layout.planning.text.slice(place.start, place.end).split('(')[0]} is run only on a processing-time window`,
      { fix: 'use PROCTIME()' },
    );
  }
  requireComputable(columnAt(keyRow, BOUND_POSITIONS[role]), place);
  return inputAt(keyRow, BOUND_POSITIONS[role]);
}

function readGrouping(groupBy: GroupBy, { node, layout }: Rows, valueOfKey: (key: Expression) => Scalar): Grouping {
  const call = groupBy.elements.flatMap(keysOf).find(isGroupWindowCall);
  const [time, ...intervals] = call?.args ?? [];
  const input =
    call && time ? assignWindows({ kind: call.key, form: 'group', span: call, time, intervals }, node, layout) : node;
  const valuesOf = (key: Expression): Scalar[] =>
    isGroupWindowCall(key)
      ? [inputAt(input, node.columns.length), inputAt(input, node.columns.length + 1)]
      : [valueOfKey(key)];
  const sets = expandGroupingSets({ ...groupBy, distinct: undefined }, layout.planning.identity).map((set) =>
    [...set.values()].flatMap(valuesOf),
  );
  const grouping = groupingOf(input, sets, groupBy);
  const unique = new Map(grouping.sets.map((set) => [set.toSorted().join(), set]));
  return groupBy.distinct ? { ...grouping, sets: [...unique.values()] } : grouping;
}

function groupingOf(input: PlanNode, sets: readonly (readonly Scalar[])[], place: Span): Grouping {
  const inEverySet = (sets[0] ?? []).filter(
    (value) =>
      value.kind === 'input' &&
      sets.every((set) => set.some((other) => other.kind === 'input' && other.index === value.index)),
  );
  const bounds = boundsAmong(inEverySet, input) ?? refuseUnwindowed(place);
  const keys: Scalar[] = [];
  const positions = new Map<string, number>();
  const keyIndexOf = (value: Scalar): number | undefined => {
    const signature = signatureOf(value);
    const bound = columnOf(value, input)?.bound;
    const isBound = bound?.window === bounds.window && inEverySet.some((other) => signatureOf(other) === signature);
    if (!positions.has(signature))
      positions.set(signature, isBound ? BOUND_POSITIONS[bound.role] : 2 + keys.push(value));
    return isBound ? undefined : (positions.get(signature) ?? 0) - 3;
  };
  return { input, bounds, keys, sets: sets.map((set) => [...new Set(present(set.map(keyIndexOf)))]), positions };
}

function aggregateOf({ input, bounds, keys, sets }: Grouping, measures: Measures['all']): Aggregate {
  const keyColumns = keys.map((key, index) => ({
    name: columnOf(key, input)?.name ?? 'key',
    type: withNullable(key.type, key.type.nullable || sets.some((set) => !set.includes(index))),
  }));
  const problem = input.columns.find(({ bound }) => bound?.window === bounds.window && bound.role === 'time')?.problem;
  const columns = [...boundColumns(bounds.window, problem), ...keyColumns, ...measures.map(({ column }) => column)];
  return {
    kind: 'aggregate',
    input,
    ...bounds,
    cuts: false,
    filtersFirst: false,
    keys,
    sets,
    measures: measures.map(({ measure }) => measure),
    columns,
  };
}

/** SELECT DISTINCT and UNION group by every column, so those must include a window's bounds. */
export function distinctRows(input: PlanNode, place: Span): PlanNode {
  const values = input.columns.map((_, index) => inputAt(input, index));
  for (const column of input.columns) {
    requireComputable(column, place);
    requireKeyType(column.type, place);
  }
  const grouping = groupingOf(input, [values], place);
  const aggregate = cutWindowsInAggregate(aggregateOf(grouping, []), place);
  const items = input.columns.map(({ name }, index) => ({
    name,
    value: inputAt(aggregate, grouping.positions.get(signatureOf(inputAt(input, index))) ?? 0),
  }));
  return project(aggregate, items);
}
