import { columnPathOf, type BoundSelect } from '../analysis/bound.js';
import type { KeyMatch } from '../analysis/group-keys.js';
import { expandGroupingSets } from '../analysis/grouping-sets.js';
import { KeyMatcher } from '../analysis/key-matching.js';
import { BIGINT, withNullable } from '../analysis/types/families.js';
import { asAuxiliary, isGroupWindowCall, isUnmergeable, type BoundRole } from '../analysis/windows.js';
import { contains, type Span } from '../source/span.js';
import type { Expression, GroupBy } from '../syntax/tree/index.js';
import { keysOf, present, walk } from '../syntax/walk.js';
import { updates } from './changes.js';
import { columnAt, columnOf, inputAt, project, signatureOf } from './columns.js';
import { invalid, unsupported, type Planning } from './context.js';
import { callOf, fieldOf, literalOf, lowerExpression, type Scalar } from './expressions/index.js';
import { requireKeyType, type Rows } from './from.js';
import { cutWindowsInAggregate } from './fusion.js';
import { groupedOf, plainGroupingOf, type PlainGrouping } from './grouped.js';
import { Measures } from './measures.js';
import type { Aggregate, Grouped, PlanNode, WindowShape } from './nodes.js';
import { requireComputable, RowLayout } from './row-layout.js';
import { checkRowOrder } from './row-order.js';
import type { Stage } from './select.js';
import type { StateOptions } from './state-options.js';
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

/** `expressions` are those that see the groups. `extraKeys` join every set, and come back over the aggregate's row. */
export function planAggregation(
  { node: select, groupKeys }: BoundSelect,
  rows: Rows,
  expressions: readonly Expression[],
  extraKeys: readonly Scalar[],
): { stage: Stage; keys: Scalar[] } {
  const { layout } = rows;
  const { planning } = layout;
  const { analysis, identity } = planning;
  const lowered = new Map<number, Scalar>();
  const valueOfKey = (key: Expression): Scalar => {
    const value = lowered.get(identity.of(key)) ?? layout.value(key);
    requireKeyType(value.type, key);
    lowered.set(identity.of(key), value);
    return value;
  };
  const grouping = readGrouping(select.groupBy, rows, valueOfKey, extraKeys);
  const isWindowed = 'bounds' in grouping;
  const keyRow = isWindowed ? aggregateOf(grouping, []) : groupedOf(grouping, { measures: [], values: [] }, planning);
  const columnOfKey = (value: Scalar): Scalar | undefined => {
    const position = grouping.positions.get(signatureOf(value));
    return position === undefined ? undefined : inputAt(keyRow, position);
  };
  const keyAt = (match: KeyMatch | undefined): Scalar | undefined => {
    const column = match && columnOfKey(valueOfKey(match.key));
    return column && match.fields.reduce(fieldOf, column);
  };
  const asKey = (node: Expression): Scalar | undefined => keyAt(groupKeys?.find(node));
  // The analysis cannot rule this out under a function that it does not know.
  const refuseUngrouped = (place: Span): never =>
    unsupported(place, 'this column is not grouped, and no aggregate reads it');

  const measures = new Measures({
    layout,
    firstKey: isWindowed ? 3 : 0,
    firstPosition: isWindowed ? keyRow.columns.length : 0,
    mayHaveNoRows: !select.groupBy,
    sets: grouping.sets,
    asKey,
  });
  // All measures must be known before the aggregate is made, since a Top-N puts its column after them.
  const isGrouping = (expression: Expression): boolean =>
    select.groupBy !== undefined && contains(select.groupBy, expression);
  for (const expression of expressions) {
    if (!isGrouping(expression))
      walk(expression, (node) => !asAuxiliary(node) && !asKey(node) && !measures.valueOf(node));
  }
  const { node, columnFor } = isWindowed
    ? {
        node: planWindowAggregate(grouping, measures, select.groupBy ?? select, planning),
        columnFor: (value: Scalar) => value,
      }
    : planPlainAggregate(grouping, measures, planning);
  const matcher = new KeyMatcher(groupKeys?.computed ?? new Map(), identity, analysis.references);
  const intercept = (inner: Expression): Scalar | undefined => {
    const auxiliary = asAuxiliary(inner);
    if (auxiliary) return auxiliaryValue(auxiliary.property === 'PROCTIME', auxiliary.role, keyRow, inner, rows);
    const key = asKey(inner);
    const measured = key ? undefined : measures.valueOf(inner);
    if (key ?? measured) return key ?? (measured && columnFor(measured));
    const respelled = matcher.withKeysShown(inner);
    if (respelled) return lowerExpression(respelled, stage.environment);
    return inner.kind === 'name' && columnPathOf(inner, analysis) ? refuseUngrouped(inner) : undefined;
  };
  const stage: Stage = {
    node,
    environment: layout.environment(intercept),
    starred: (path, place) => keyAt(groupKeys?.findColumn(path)) ?? refuseUngrouped(place),
  };
  return { stage, keys: present(extraKeys.map(columnOfKey)) };
}

function planWindowAggregate(grouping: Grouping, measures: Measures, place: Span, planning: Planning): PlanNode {
  const rowCount = updates(grouping.input) ? measures.rowCount() : undefined;
  const aggregate = aggregateOf(grouping, measures.all);
  // In batch mode Flink gives a TVF's rows their windows first, and so has nothing to merge.
  const { kind, form } = aggregate.window;
  const assignsFirst =
    planning.mode === 'batch' && form === 'tvf' && kind !== 'SESSION' && measures.orderSensitive.some(isUnmergeable);
  const node = assignsFirst ? aggregate : cutWindowsInAggregate(aggregate, place);
  checkRowOrder(measures.orderSensitive, node, planning);
  if (planning.state.firing && planning.mode === 'streaming' && form === 'tvf')
    invalid(place, 'Flink refuses a TVF aggregate while early or late firing is on', {
      fix: 'use a group window, or CUMULATE for running results',
    });
  if (!rowCount) return node;
  // A group whose rows have all been taken back gives no result.
  const conditions = [callOf('<>', [rowCount, literalOf(0, BIGINT)], planning.timeZone)];
  return { kind: 'filter', input: node, conditions, pinned: [], columns: node.columns };
}

function planPlainAggregate(
  grouping: PlainGrouping,
  measures: Measures,
  planning: Planning,
): { node: PlanNode; columnFor: (value: Scalar) => Scalar } {
  const values = new Map(measures.given.map((value) => [signatureOf(value), value]));
  const positions = new Map([...values.keys()].map((signature, index) => [signature, grouping.keys.length + index]));
  const node = groupedOf(grouping, { measures: measures.all, values: [...values.values()] }, planning);
  return { node, columnFor: (value) => inputAt(node, positions.get(signatureOf(value)) ?? -1) };
}

function auxiliaryValue(
  isProctime: boolean,
  role: BoundRole,
  keyRow: Aggregate | Grouped,
  place: Span,
  { layout }: Rows,
): Scalar {
  if (isProctime && columnAt(keyRow, BOUND_POSITIONS.time).time !== 'processing') {
    unsupported(
      place,
      `${layout.planning.text.slice(place.start, place.end).split('(')[0]} is run only on a processing-time window`,
      { fix: 'use PROCTIME()' },
    );
  }
  requireComputable(columnAt(keyRow, BOUND_POSITIONS[role]), place);
  return inputAt(keyRow, BOUND_POSITIONS[role]);
}

function readGrouping(
  groupBy: GroupBy | undefined,
  { node, layout }: Rows,
  valueOfKey: (key: Expression) => Scalar,
  extraKeys: readonly Scalar[],
): Grouping | PlainGrouping {
  if (!groupBy) return plainGroupingOf(node, [extraKeys]);
  const { identity, state, mode } = layout.planning;
  const call = groupBy.elements.flatMap(keysOf).find(isGroupWindowCall);
  const [time, ...intervals] = call?.args ?? [];
  const assign =
    call && time && assignWindows({ kind: call.key, form: 'group', span: call, time, intervals }, node, layout);
  const input = assign ?? node;
  const bounds = assign ? [0, 1, 2].map((role) => inputAt(input, node.columns.length + role)) : [];
  const valuesOf = (key: Expression): Scalar[] => (isGroupWindowCall(key) ? bounds.slice(0, 2) : [valueOfKey(key)]);
  const sets = expandGroupingSets({ ...groupBy, distinct: undefined }, identity).map((set) => [
    ...[...set.values()].flatMap(valuesOf),
    ...extraKeys,
  ]);
  const firing = assign && mode === 'streaming' && firingOf(assign.window, state, groupBy);
  const grouping = firing
    ? {
        ...plainGroupingOf(
          input,
          sets.map((set) => [...bounds, ...set]),
        ),
        firing,
      }
    : groupingOf(input, sets);
  if (assign && !firing && !('bounds' in grouping))
    unsupported(groupBy, 'a group window must be in every grouping set');
  const unique = new Map(grouping.sets.map((set) => [set.toSorted().join(), set]));
  return groupBy.distinct ? { ...grouping, sets: [...unique.values()] } : grouping;
}

function firingOf(window: WindowShape, { firing }: StateOptions, place: Span): Grouped['firing'] {
  // No row is late by the clock.
  if (!firing || (window.time === 'processing' && firing.early === undefined)) return undefined;
  if (window.kind === 'SESSION') invalid(place, 'Flink refuses a SESSION while early or late firing is on');
  if (window.time === 'processing') return { early: firing.early, lateness: 0, window };
  if (firing.late !== undefined && firing.lateness <= 0)
    invalid(place, 'late firing needs a time for which a window takes late rows', {
      fix: "SET 'table.exec.emit.allow-lateness' = '1 min'",
    });
  return { ...firing, window };
}

function groupingOf(input: PlanNode, sets: readonly (readonly Scalar[])[]): Grouping | PlainGrouping {
  const inEverySet = (sets[0] ?? []).filter(
    (value) =>
      value.kind === 'input' &&
      sets.every((set) => set.some((other) => other.kind === 'input' && other.index === value.index)),
  );
  const bounds = boundsAmong(inEverySet, input);
  if (!bounds) return plainGroupingOf(input, sets);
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

/** SELECT DISTINCT and UNION group by every column. */
export function distinctRows(input: PlanNode, place: Span, planning: Planning): PlanNode {
  const values = input.columns.map((_, index) => inputAt(input, index));
  for (const column of input.columns) {
    requireComputable(column, place);
    requireKeyType(column.type, place);
  }
  const grouping = groupingOf(input, [values]);
  const layout = RowLayout.of(input, undefined, planning);
  const groups = {
    layout,
    firstKey: 3,
    firstPosition: 3 + grouping.keys.length,
    mayHaveNoRows: false,
    sets: grouping.sets,
  };
  const aggregate =
    'bounds' in grouping
      ? planWindowAggregate(grouping, new Measures({ ...groups, asKey: () => undefined }), place, planning)
      : groupedOf(grouping, { measures: [], values: [] }, planning);
  const items = input.columns.map(({ name }, index) => ({
    name,
    value: inputAt(aggregate, grouping.positions.get(signatureOf(inputAt(input, index))) ?? 0),
  }));
  return project(aggregate, items);
}
