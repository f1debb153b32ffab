import { resultOf } from '../analysis/signatures/index.js';
import { withNullable } from '../analysis/types/families.js';
import type { SqlType } from '../analysis/types/sql-type.js';
import type { Call, Expression, Select } from '../syntax/tree/index.js';
import { findNode, ownExpressions, withoutParentheses } from '../syntax/walk.js';
import { planAggregateCall, type Arguments } from './aggregate-calls.js';
import { requireAppends } from './changes.js';
import { inputAt, project, signatureOf } from './columns.js';
import { invalid, unsupported, type Planning } from './context.js';
import {
  atPlace,
  castTo,
  lowerCondition,
  lowerExpression,
  type InputScalar,
  type Scalar,
} from './expressions/index.js';
import { suppliedAccumulation } from './measures.js';
import type { Accumulation, MeasuredColumn, PlanNode } from './nodes.js';
import type { Over, OverCall } from './ordered-nodes.js';
import { FRAMELESS, overWindowOf, rowsIn, type OverWindow } from './over-windows.js';
import type { Stage } from './select.js';

/** Adds a step for each window of the calls, and gives each call's column. */
export function planOvers(
  calls: readonly Call[],
  select: Select,
  stage: Stage,
  planning: Planning,
): { node: PlanNode; values: Map<Expression, Scalar> } {
  const isWatermark = (node: Expression): boolean => node.kind === 'call' && node.key === 'CURRENT_WATERMARK';
  for (const expression of calls.length ? ownExpressions(select, 'withoutWhere') : []) {
    const watermark = findNode(expression, isWatermark);
    if (watermark)
      unsupported(watermark, 'CURRENT_WATERMARK is not run beside OVER', {
        detail: 'Flink may read it before or after the row has waited.',
        fix: 'read it in a SELECT above or below',
      });
  }
  const byWindow = new Map<string, { window: OverWindow; calls: Call[] }>();
  for (const call of calls) {
    const window = overWindowOf(call, select, stage, planning);
    const signature = signatureOf({ ...window, frame: Object.values(window.frame).join() });
    const group = byWindow.get(signature) ?? { window, calls: [] };
    group.calls.push(call);
    byWindow.set(signature, group);
    requireAppends(stage.node, 'OVER', call);
    if (window.time && byWindow.size > 1)
      invalid(call, 'on a stream, all the OVER calls of a SELECT must have one window', {
        detail: 'With no frame written, ROW_NUMBER goes by ROWS and the other functions by RANGE.',
        fix: 'move this call to a SELECT above',
      });
  }
  const values = new Map<Expression, Scalar>();
  let { node } = stage;
  for (const group of byWindow.values()) {
    const over = new OverCalls(group.window, { ...stage, node }, planning).plan(group.calls);
    group.calls.forEach((call, index) => values.set(call, inputAt(over, over.input.columns.length + index)));
    node = over;
  }
  return { node, values };
}

type TypedCall = readonly [OverCall, SqlType];

/** The calls of one window. Their arguments are computed as a row comes, so that one that fails changes no state. */
class OverCalls implements Arguments {
  private readonly computed: Scalar[] = [];
  private readonly measures: MeasuredColumn[] = [];

  constructor(
    private readonly window: OverWindow,
    private readonly stage: Stage,
    readonly planning: Planning,
  ) {}

  value(expression: Expression): Scalar {
    return lowerExpression(expression, this.stage.environment);
  }

  condition(expression: Expression): Scalar {
    return lowerCondition(expression, this.stage.environment);
  }

  plan(written: readonly Call[]): Over {
    const { window, measures, computed } = this;
    const calls = written.map((call) => atPlace(call, () => this.planCall(call)));
    const { node } = this.stage;
    const input = project(node, [
      ...node.columns.map(({ name }, index) => ({ name, value: inputAt(node, index) })),
      ...computed.map((value, index) => ({ name: `argument ${index + 1}`, value })),
    ]);
    const columns = [
      // A row can wait for its frame until its window has closed above.
      ...input.columns.map((column) => ({ ...column, bound: undefined })),
      ...calls.map(([, type], index) => ({ name: written[index]?.key.toLowerCase() || 'value', type })),
    ];
    // The watermark or the clock clears a bounded RANGE.
    const lasts = window.time && (window.frame.unit === 'rows' || window.frame.lower === -Infinity);
    const ttl = lasts ? this.planning.state.ttl : undefined;
    return { kind: 'over', input, ...window, measures, calls: calls.map(([call]) => call), ttl, columns };
  }

  private planCall(call: Call): TypedCall {
    const { key } = call;
    const { time } = this.window;
    if (call.filter) invalid(call.filter, 'Flink takes no FILTER with OVER', { fix: 'put a CASE in the argument' });
    if (call.distinct && !time) invalid(call, 'in batch mode, Flink takes no DISTINCT with OVER');
    if (!FRAMELESS.test(key) || this.planning.analysis.declaredCalls.has(call)) return this.planAggregate(call);
    if (call.nulls === 'IGNORE') unsupported(call, `${key} is not run with IGNORE NULLS`);
    if (time && /^(NTILE|PERCENT_RANK|CUME_DIST|LEAD)$/.test(key))
      invalid(call, `${key} reads rows that are yet to come, so it does not run on a stream`, {
        fix: 'pass --mode batch',
      });
    if (time && key.endsWith('RANK'))
      unsupported(call, `${key} is not run on a stream`, {
        detail: 'Flink has no Top-N by it there, and with no filter it misnumbers rows of one time.',
        fix: 'use ROW_NUMBER(), or pass --mode batch',
      });
    if (key === 'LAG' || key === 'LEAD') return this.planShift(call);
    const args = call.args.map((argument) => this.value(argument));
    const type = resultOf({ name: key, flink: this.planning.flink, words: [] }, args) as SqlType;
    if (key !== 'NTILE') return [{ kind: key as 'RANK' }, type];
    const tiles = rowsIn(call.args[0] ?? call) || invalid(call, 'NTILE needs at least one tile');
    return [{ kind: key, tiles }, type];
  }

  private planAggregate(call: Call): TypedCall {
    const accumulate = (given: Accumulation): Scalar => {
      const measure = { ...given, args: given.args.map((argument) => this.column(argument)) };
      const { type } = measure;
      const found = this.measures.findIndex((other) => signatureOf(other.measure) === signatureOf(measure));
      const index = found < 0 ? this.measures.push({ measure, column: { name: measure.kind, type } }) - 1 : found;
      return { kind: 'input', index, type };
    };
    const { analysis, statedTypes } = this.planning;
    const value = analysis.declaredCalls.has(call)
      ? accumulate(suppliedAccumulation(call, statedTypes.get(call), this))
      : planAggregateCall(call, this, accumulate, true, true);
    return [{ kind: 'aggregate', value }, value.type];
  }

  private planShift(call: Call): TypedCall {
    const [first = call, second, third] = call.args;
    const offset = second && withoutParentheses(second);
    const isNegative = offset?.kind === 'unary' && offset.operator === '-';
    const rows = !offset ? 1 : rowsIn(isNegative ? offset.operand : offset);
    const distance = (call.key === 'LAG') === isNegative ? rows : 0 - rows;
    if (this.window.time && distance > 0) invalid(offset ?? call, 'on a stream, LAG takes no negative offset');
    const value = this.column(this.value(first));
    const type = withNullable(value.type);
    const given = third && this.value(third);
    if (given && !given.type.nullable && value.type.nullable)
      this.planning.warn({
        span: call,
        message: `where the other row's value is NULL, ${call.key} gives NULL here, but Flink fails or gives a value such as -1`,
        detail: 'Flink takes the result to be NOT NULL, because the default is.',
        fix: `write COALESCE(${call.key}(x, n) OVER …, default)`,
      });
    const fallback = given && this.column(castTo(given, type, this.planning.timeZone));
    return [{ kind: 'shift', distance, value: value.index, fallback: fallback?.index }, type];
  }

  private column(value: Scalar): InputScalar {
    if (value.kind === 'input') return value;
    const found = this.computed.findIndex((other) => signatureOf(other) === signatureOf(value));
    const position = found < 0 ? this.computed.push(value) - 1 : found;
    return { kind: 'input', index: this.stage.node.columns.length + position, type: value.type };
  }
}
