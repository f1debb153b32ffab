import { isBefore, type FlinkVersion } from '../../analysis/flink-versions.js';
import { niladicKey } from '../../analysis/functions.js';
import { describeType } from '../../analysis/types/describe-type.js';
import { BOOLEAN, DOUBLE, STRING, withNullable } from '../../analysis/types/families.js';
import type { SqlType } from '../../analysis/types/sql-type.js';
import type { Problem } from '../../source/diagnostic.js';
import type { Span } from '../../source/span.js';
import { wordSet } from '../../syntax/keywords.js';
import { dotted, type Call, type Cast, type Expression } from '../../syntax/tree/index.js';
import { operandsOf, withoutParentheses } from '../../syntax/walk.js';
import { typeCall } from './calls.js';
import { castTo, tryCastTo } from './casts.js';
import { sqlTypeOf } from './data-types.js';
import { findFunction, suggestFunction } from './functions/table.js';
import { typeLiteral } from './literals.js';
import { atPlace, unsupported, wrongType } from './misfit.js';
import { typeOperator } from './operators.js';
import { fieldOf, literalOf, operandsOfScalar, type Scalar } from './scalar.js';

export interface TypingEnvironment {
  /** Sees every node first, and resolves columns, aggregates and whatever else depends on the query. */
  intercept(node: Expression): Scalar | undefined;
  readonly timeZone: string;
  readonly flink: FlinkVersion;
  /** From the upper-cased names that CREATE FUNCTION declared to their spelling. */
  readonly functions: ReadonlyMap<string, string>;
  warn(problem: Problem): void;
}

/** BETWEEN and CASE repeat their operand, so nesting them could double the code at every level. */
const MAX_NODES = 20_000;
const sizes = new WeakMap<Scalar, number>();

/** In the table under a name that a back-quoted call could spell. */
const SYNTAX_ONLY = wordSet('AND OR NOT CASE IN LIKE SIMILAR BETWEEN CAST TRY_CAST ITEM');

/** Words that only separate a call's arguments. */
const SEPARATORS = wordSet('FROM FOR IN PLACING TO');

export function typeExpression(node: Expression, env: TypingEnvironment): Scalar {
  return typeAs(node, env, { kind: 'guess', type: STRING });
}

export function typeCondition(node: Expression, env: TypingEnvironment): Scalar {
  const scalar = typeAs(node, env, BOOLEAN);
  if (scalar.type.kind === 'BOOLEAN') return scalar;
  if (scalar.type.kind === 'NULL') return literalOf(null, BOOLEAN);
  return atPlace(node, () => wrongType(`A condition must be BOOLEAN, and this is ${describeType(scalar.type)}`));
}

export function assumedResult(span: Span, name: string, type: string): Problem {
  return {
    span,
    message: `the result of ${name} is taken to be a ${type}`,
    fix: 'put a CAST around the call to state its type',
  };
}

/** What a supplied function returns if it stands here. The module checks each result, so a wrong guess fails its row. */
type Expected = SqlType | { readonly kind: 'guess'; readonly type: SqlType } | undefined;

/** In arithmetic no guess is safe, since the operands' types decide how the result is rounded. */
function expectedUnder(node: Expression): Expected {
  if (node.kind === 'binary' && /^[-+*/%]$/.test(node.operator)) return undefined;
  if (node.kind === 'unary' || node.kind === 'interval') return undefined;
  const compares = node.kind === 'binary' || node.kind === 'between';
  const withNumber = compares && operandsOf(node).some(isNumberLiteral);
  return { kind: 'guess', type: withNumber ? DOUBLE : STRING };
}

function isNumberLiteral(node: Expression): boolean {
  return node.kind === 'unary' ? isNumberLiteral(node.operand) : node.kind === 'literal' && node.type === 'number';
}

function typeAs(node: Expression, env: TypingEnvironment, expected: Expected): Scalar {
  return atPlace(node, () => {
    checkSize(operandsOf(node.kind === 'in' ? node.values : node).length);
    const scalar = env.intercept(node) ?? typeNode(node, env, expected);
    checkSize(sizeOf(scalar));
    return scalar;
  });
}

function checkSize(size: number): void {
  if (size > MAX_NODES) unsupported(`The expression has more than ${MAX_NODES} parts`, 'split it over several columns');
}

function sizeOf(scalar: Scalar): number {
  const size = sizes.get(scalar) ?? operandsOfScalar(scalar).reduce((sum, operand) => sum + sizeOf(operand), 1);
  sizes.set(scalar, size);
  return size;
}

function typeNode(node: Expression, env: TypingEnvironment, expected: Expected): Scalar {
  switch (node.kind) {
    case 'parenthesized':
      return typeAs(node.inner, env, expected);
    case 'literal':
      return typeLiteral(node, env.flink);
    case 'name':
      return typeCall(niladicKey(node) ?? wrongType(`Unknown column ${dotted(node)}`), [], env);
    case 'field': {
      const row = typeExpression(node.operand, env);
      return fieldOf(row, node.field.name) ?? wrongType(`${describeType(row.type)} has no field ${node.field.name}`);
    }
    case 'cast':
      return typeCast(node, env);
    case 'call':
      return typeFunctionCall(node, env, expected);
    default:
      if (node.kind === 'interval' && /^(WEEK|QUARTER)$/.test(node.qualifier.unit) && isBefore(env.flink, '2.0')) {
        wrongType(`Flink ${env.flink} has no interval of ${node.qualifier.unit}`, 'write it in DAY or MONTH');
      }
      return typeOperator(node, {
        value: (operand) => typeAs(operand, env, expectedUnder(node)),
        condition: (operand) => typeCondition(operand, env),
        apply: (name, ...args) => typeCall(name, args, env),
      });
  }
}

function typeCast(node: Cast, env: TypingEnvironment): Scalar {
  const type = sqlTypeOf(node.type, env.flink);
  const direct = withoutParentheses(node.operand).kind === 'call';
  const operand = typeAs(node.operand, env, direct ? type : undefined);
  const cast = (node.orNull ? tryCastTo : castTo)(operand, type, env.timeZone);
  if (type.kind !== 'TIME' || type.precision === 3 || isBefore(env.flink, '2.2')) return cast;
  if (type.precision > 0) unsupported(`A cast to ${describeType(type)} is not supported`, 'cast to TIME(0) or TIME(3)');
  return typeCall('FLOOR', [cast], env, ['SECOND']);
}

function typeFunctionCall(node: Call, env: TypingEnvironment, expected: Expected): Scalar {
  const spelled = dotted(node.name);
  if (node.over) unsupported(`${spelled} with OVER is not supported here`);
  if (node.distinct || node.filter || node.orderBy || node.nulls) {
    wrongType(`${spelled} is not an aggregate here, so it takes no DISTINCT, FILTER or ORDER BY`);
  }
  const words = node.args.flatMap((arg) => (arg.kind === 'keyword' && !SEPARATORS.has(arg.word) ? [arg.word] : []));
  const typeArguments = (): Scalar[] =>
    node.args
      .filter((arg) => arg.kind !== 'keyword')
      .map((arg, index) => (node.key === 'IF' && index === 0 ? typeCondition : typeExpression)(arg, env));

  const name = env.functions.get(spelled.toUpperCase());
  if (name !== undefined) {
    if (!expected) {
      unsupported(
        `SQL does not say what type ${spelled} returns`,
        `wrap the call in a CAST: CAST(${spelled}(…) AS INT)`,
      );
    }
    const type = expected.kind === 'guess' ? expected.type : expected;
    if (expected.kind === 'guess') env.warn(assumedResult(node, name, describeType(type)));
    return {
      kind: 'supplied',
      name,
      args: typeArguments(),
      timeZone: env.timeZone,
      type: withNullable(type, true),
    };
  }
  if (!/^\w+$/.test(node.key) || SYNTAX_ONLY.has(node.key) || !findFunction(node.key)) {
    const similar = suggestFunction(node.key);
    const fix = `${similar ? `did you mean ${similar}? If not, ` : ''}declare it with CREATE FUNCTION, and supply it`;
    unsupported(`The function ${spelled} is not supported`, fix);
  }
  return typeCall(node.key, typeArguments(), env, words);
}
