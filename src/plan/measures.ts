import { columnPathOf } from '../analysis/bound.js';
import { GROUPING_FUNCTIONS, isAggregateCall, ORDER_SENSITIVE } from '../analysis/functions.js';
import { BIGINT, isComposite, withNullable } from '../analysis/types/families.js';
import type { SqlType } from '../analysis/types/sql-type.js';
import type { Call, Expression } from '../syntax/tree/index.js';
import { operandsOf, withoutParentheses } from '../syntax/walk.js';
import { planAggregateCall, type Accumulate, type Arguments } from './aggregate-calls.js';
import { signatureOf } from './columns.js';
import { unsupported } from './context.js';
import { atPlace, requireKnown, type Scalar } from './expressions/index.js';
import type { Accumulation, Aggregate, Measure, MeasuredColumn } from './nodes.js';
import type { RowLayout } from './row-layout.js';

interface MeasuredGroups {
  /** Over the aggregate's input. */
  readonly layout: RowLayout;
  /** Where the keys and the measures start in the aggregate's row. A window's bounds come before the keys. */
  readonly firstKey: number;
  readonly firstPosition: number;
  /** There is no GROUP BY. */
  readonly mayHaveNoRows: boolean;
  readonly sets: Aggregate['sets'];
  /** The aggregate's column for an expression that is one of its keys or bounds. */
  asKey(node: Expression): Scalar | undefined;
}

/** Collects what a SELECT computes for each group. Equal measures are computed once. */
export class Measures {
  readonly all: MeasuredColumn[] = [];
  readonly orderSensitive: Call[] = [];
  private readonly positions = new Map<string, number>();
  private readonly values = new Map<Expression, Scalar>();

  constructor(private readonly groups: MeasuredGroups) {}

  /** The value of an aggregate or GROUPING call, over the aggregate's row. Undefined for other nodes. */
  valueOf(node: Expression): Scalar | undefined {
    const value = this.values.get(node) ?? this.plan(node);
    if (value) this.values.set(node, value);
    return value;
  }

  /** The values given so far. */
  get given(): Scalar[] {
    return [...this.values.values()];
  }

  /** How many rows a group has. */
  rowCount(): Scalar {
    return this.add({ kind: 'count', args: [], distinct: false, type: BIGINT }, 'count');
  }

  private plan(node: Expression): Scalar | undefined {
    const { layout } = this.groups;
    // A supplied function's type is that of the CAST around it.
    const call = node.kind === 'cast' ? withoutParentheses(node.operand) : node;
    if (call.kind !== 'call' || call.over) return undefined;
    const { analysis, statedTypes, flink } = layout.planning;
    const supplied = analysis.declaredCalls.get(call);
    const accumulate: Accumulate = (measure) => this.add(measure, call.key.toLowerCase() || 'value');
    if (supplied !== undefined) {
      if (!call.distinct && !call.filter && !call.args.some((argument) => this.readsRows(argument))) return undefined;
      const type = node.kind === 'cast' ? requireKnown(node.type, flink) : statedTypes.get(call);
      return accumulate(suppliedAccumulation(call, type, layout));
    }
    if (node !== call) return undefined;
    if (GROUPING_FUNCTIONS.has(call.key))
      return this.add({ kind: 'grouping', valueInSet: this.groupingValues(call) }, 'grouping');
    if (!isAggregateCall(call)) return undefined;
    if (ORDER_SENSITIVE.has(call.key)) this.orderSensitive.push(call);
    return atPlace(call, () => planAggregateCall(call, layout, accumulate, this.groups.mayHaveNoRows));
  }

  /** SQL does not say whether a declared function is an aggregate. It is one if it reads a column that is no key. */
  private readsRows(node: Expression): boolean {
    const { layout } = this.groups;
    if (
      this.groups.asKey(node) ||
      isAggregateCall(node) ||
      (node.kind === 'call' && /_(START|END|ROWTIME|PROCTIME)$/.test(node.key))
    )
      return false;
    return node.kind === 'name'
      ? columnPathOf(node, layout.planning.analysis) !== undefined
      : operandsOf(node).some((operand) => this.readsRows(operand));
  }

  /** GROUPING and GROUPING_ID are one bit mask, with the first argument highest. GROUP_ID numbers repeated sets. */
  private groupingValues({ key, args }: Call): number[] {
    const { sets, firstKey } = this.groups;
    if (key === 'GROUP_ID') {
      const texts = sets.map((set) => set.toSorted().join());
      return texts.map((text, index) => texts.slice(0, index).filter((earlier) => earlier === text).length);
    }
    const positions = args.map((argument) => {
      const value = this.groups.asKey(withoutParentheses(argument));
      return value?.kind === 'input'
        ? value.index
        : unsupported(argument, `${key} is run only on the keys of GROUP BY`);
    });
    return sets.map((set) =>
      positions.reduce(
        (mask, position) => mask * 2 + (position < firstKey || set.includes(position - firstKey) ? 0 : 1),
        0,
      ),
    );
  }

  private add(measure: Measure, name: string): Scalar {
    const type = measure.kind === 'grouping' ? BIGINT : measure.type;
    const signature = signatureOf(measure);
    const index =
      this.positions.get(signature) ??
      this.groups.firstPosition + this.all.push({ measure, column: { name, type } }) - 1;
    this.positions.set(signature, index);
    return { kind: 'input', index, type };
  }
}

/** A call of an aggregate that CREATE FUNCTION declared. `stated` is the type that its place gives it. */
export function suppliedAccumulation(call: Call, stated: SqlType | undefined, reader: Arguments): Accumulation {
  const text = reader.planning.analysis.declaredCalls.get(call);
  const type =
    stated ??
    unsupported(call, `the type of ${text} is not declared`, { fix: 'put a CAST around the call to state its type' });
  const args = call.args.map((argument) => reader.value(argument));
  if (call.distinct && (args.length !== 1 || args.some(({ type }) => isComposite(type))))
    unsupported(call, 'DISTINCT takes one argument, which is no ARRAY, MAP or ROW');
  const filter = call.filter && reader.condition(call.filter);
  return { kind: 'supplied', text, args, distinct: call.distinct, filter, type: withNullable(type) };
}
