import { columnPathOf } from '../analysis/bound.js';
import { isAggregateCall } from '../analysis/functions.js';
import { INSTANT, TIMESTAMP, withNullable } from '../analysis/types/families.js';
import type { SqlType } from '../analysis/types/sql-type.js';
import type { Call, Expression, Name } from '../syntax/tree/index.js';
import { findNode, walk } from '../syntax/walk.js';
import { planAggregateCall, type Arguments } from './aggregate-calls.js';
import { columnOf, signatureOf } from './columns.js';
import { invalid, unsupported, type Planning } from './context.js';
import {
  fieldOf,
  lowerCondition,
  lowerExpression,
  type Environment,
  type InputScalar,
  type Scalar,
} from './expressions/index.js';
import type { PlanNode } from './nodes.js';
import type { Match, MatchRead } from './ordered-nodes.js';
import { rowsIn } from './over-windows.js';
import { RowLayout } from './row-layout.js';

type Position = Pick<MatchRead & { kind: 'column' }, 'from' | 'offset'>;

const LATEST: Position = { from: 'last', offset: 0 };

/** Lowers DEFINE and MEASURES to expressions over what they read of a match, and collects those reads. */
export class MatchReads {
  readonly all: MatchRead[] = [];
  private readonly positions = new Map<string, number>();

  constructor(
    private readonly match: Pick<Match, 'input' | 'variables' | 'orderBy' | 'time'>,
    private readonly planning: Planning,
  ) {}

  measure(expression: Expression): Scalar {
    return lowerExpression(expression, this.environment(LATEST));
  }

  definition(expression: Expression): Scalar {
    const time = findNode(expression, (node) => node.kind === 'call' && /^MATCH_(ROW|PROC)TIME$/.test(node.key));
    if (time) unsupported(time, "a match's time is run only in MEASURES");
    return lowerCondition(expression, this.environment(LATEST));
  }

  private environment(position: Position): Environment {
    return this.intercepting(
      (node) => (node.kind === 'call' ? this.ofCall(node) : undefined),
      (column, name) =>
        this.add(
          { kind: 'column', variable: this.variableOf(name), ...position, column: column.index },
          withNullable(column.type),
        ),
    );
  }

  private intercepting(
    ofNode: (node: Expression) => Scalar | undefined,
    ofColumn: (column: InputScalar, name: Name) => Scalar,
  ): Environment {
    const { planning } = this;
    const input: PlanNode = this.match.input;
    return RowLayout.of(input, undefined, planning).environment((node) => {
      if (node.kind !== 'name') return ofNode(node);
      const path = columnPathOf(node, planning.analysis);
      // Each variable is one more name for the input.
      const column =
        path && RowLayout.of(input, path.reference.relation?.source, planning).valueOf(path.reference, node);
      return column?.kind === 'input' ? path?.fields.reduce(fieldOf, ofColumn(column, node)) : undefined;
    });
  }

  /** Null for a bare column, which is read from all the rows of the match. */
  private variableOf(name: Name): number | null {
    if (!columnPathOf(name, this.planning.analysis)?.reference.qualifiers) return null;
    const variable = this.match.variables.findIndex((own) => own.name === name.parts[0].name);
    return variable >= 0 ? variable : invalid(name.parts[0], `${name.parts[0].name} is no variable of the pattern`);
  }

  private ofCall(call: Call): Scalar | undefined {
    if (this.planning.analysis.declaredCalls.has(call)) return undefined;
    const [argument = call, offset] = call.args;
    switch (call.key) {
      case 'FIRST':
      case 'LAST': {
        this.onlyVariableIn(call);
        const from = call.key === 'FIRST' ? 'first' : 'last';
        return lowerExpression(argument, this.environment({ from, offset: offset ? rowsIn(offset) : 0 }));
      }
      case 'PREV':
      case 'NEXT':
        if (offset && rowsIn(offset) === 0) return this.measure(argument);
        return invalid(call, `Flink has no ${call.key}`, {
          fix: "read a variable's earlier row, as in LAST(B.price, 1)",
        });
      case 'CLASSIFIER':
      case 'MATCH_NUMBER':
        return invalid(call, `Flink has no ${call.key}()`);
      case 'MATCH_PROCTIME':
        return this.add({ kind: 'clock' }, INSTANT);
      case 'MATCH_ROWTIME':
        return this.add({ kind: 'time' }, this.typeOfRowtime(call));
      default:
        return isAggregateCall(call) ? this.ofAggregate(call) : undefined;
    }
  }

  private typeOfRowtime(call: Call): SqlType {
    const { input, orderBy, time } = this.match;
    const type = orderBy[0]?.value.type;
    if (time !== 'event' || !type) unsupported(call, 'MATCH_ROWTIME is run only where a pattern goes by event time');
    const [argument] = call.args;
    if (!argument && type.kind === 'TIMESTAMP_LTZ')
      invalid(call, 'over a TIMESTAMP_LTZ, MATCH_ROWTIME needs the time column as its argument');
    if (
      argument &&
      this.planning.mode === 'streaming' &&
      columnOf(this.ofRow().value(argument), input)?.time !== 'event'
    )
      invalid(argument, 'MATCH_ROWTIME takes the column that has the WATERMARK');
    return type.kind === 'TIMESTAMP_LTZ' ? INSTANT : TIMESTAMP;
  }

  private ofAggregate(call: Call): Scalar {
    if (call.distinct || call.filter) invalid(call, 'in a pattern, Flink takes no DISTINCT or FILTER');
    const [argument] = call.args;
    if (argument?.kind === 'star' && argument.qualifier.length)
      invalid(argument, "Flink takes no variable's star", { fix: 'count one of its columns' });
    const variable = argument?.kind === 'star' ? null : this.onlyVariableIn(call);
    return planAggregateCall(
      call,
      this.ofRow(),
      (measure) => this.add({ kind: 'aggregate', variable, measure }, measure.type),
      true,
      true,
    );
  }

  /** Expressions over one row of the input. */
  ofRow(): Arguments {
    const environment = this.intercepting(
      () => undefined,
      (column) => column,
    );
    return {
      planning: this.planning,
      value: (expression) => lowerExpression(expression, environment),
      condition: (expression) => lowerCondition(expression, environment),
    };
  }

  private onlyVariableIn(call: Call): number | null {
    const variables = new Set<number | null>();
    walk(call, (node) => {
      if (node !== call && node.kind === 'call' && (isAggregateCall(node) || /^(FIRST|LAST|PREV|NEXT)$/.test(node.key)))
        invalid(node, `${node.key} cannot stand inside ${call.key}`);
      if (node.kind === 'name' && columnPathOf(node, this.planning.analysis)) variables.add(this.variableOf(node));
    });
    const [variable] = variables;
    if (variable === undefined || variables.size > 1)
      invalid(call, `${call.key} must read the columns of one variable`);
    return variable;
  }

  private add(read: MatchRead, type: SqlType): Scalar {
    const signature = signatureOf(read);
    const index = this.positions.get(signature) ?? this.all.push(read) - 1;
    this.positions.set(signature, index);
    return { kind: 'input', index, type };
  }
}
