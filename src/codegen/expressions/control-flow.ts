import { BOOLEAN, withNullable } from '../../analysis/types/families.js';
import type { CallScalar, Scalar } from '../../plan/expressions/scalar.js';
import type { CodeContext } from '../code-context.js';
import { widened } from './ordering.js';
import { closed, noneNull, operand, reuse, runtimeCall, valueOf, type Value } from './value.js';

export interface Emitter {
  readonly ctx: CodeContext;
  value(scalar: Scalar): Value;
  /** The same, with code that never gives null. */
  present(scalar: Scalar): Value;
}

/** Whether the BOOLEAN is `wanted`. A NULL is neither, so a filter needs no three-valued logic. */
export function emitTest(scalar: Scalar, wanted: boolean, emitter: Emitter): string {
  if (scalar.kind === 'literal') return String(scalar.value === wanted);
  if (scalar.kind === 'call') {
    const { name, args } = scalar;
    if (name === 'NOT' && args[0]) return emitTest(args[0], !wanted, emitter);
    if (name === 'AND' || name === 'OR') {
      const tests = args.map((arg) => emitTest(arg, wanted, emitter));
      return `(${tests.join((name === 'AND') === wanted ? ' && ' : ' || ')})`;
    }
  }
  const { unlessNull, code } = emitter.present(scalar);
  if (wanted && isMatchOfConstant(scalar)) return code;
  return operand([...noneNull(unlessNull), wanted ? code : `!${code}`].join(' && '));
}

/** `region === "east"` is false for null as it stands. */
function isMatchOfConstant(scalar: Scalar): boolean {
  if (scalar.kind !== 'call' || scalar.name !== '=') return false;
  const [left, right] = scalar.args;
  return (
    left?.kind === 'input' && right?.kind === 'literal' && typeof right.value !== 'object' && scalar.words.length === 0
  );
}

/** The calls that choose which of their arguments to compute. Undefined for all others. */
export function emitControlFlow(call: CallScalar, emitter: Emitter): Value | undefined {
  const { name, args } = call;
  const [first] = args;
  if (!first) return undefined;
  const typed = (code: string): Value => valueOf(call.type.nullable ? { orNull: code } : code);
  switch (name) {
    case 'AND':
    case 'OR':
      return typed(call.type.nullable ? emitThreeValued(name, args, emitter) : emitTest(call, true, emitter));
    case 'IS NULL':
    case 'IS NOT NULL':
      return typed(`${closed(emitter.value(first))} ${name === 'IS NULL' ? '===' : '!=='} null`);
    case 'IS TRUE':
    case 'IS FALSE':
      return typed(emitTest(first, name === 'IS TRUE', emitter));
    case 'IS NOT TRUE':
    case 'IS NOT FALSE':
      return typed(`!${emitTest(first, name === 'IS NOT TRUE', emitter)}`);
    case 'CASE':
      return typed(args.map((arg, index) => emitCasePart(arg, index, args.length, emitter)).join(' '));
    case 'COALESCE':
    case 'IFNULL':
      return typed(emitCoalesce(args, emitter));
    default:
      return undefined;
  }
}

function emitCasePart(part: Scalar, index: number, count: number, emitter: Emitter): string {
  if (index === count - 1) return closed(emitter.value(part));
  return index % 2 === 0 ? `${emitTest(part, true, emitter)} ?` : `${closed(emitter.value(part))} :`;
}

function emitCoalesce(args: readonly Scalar[], emitter: Emitter): string {
  const candidates = args.filter((arg) => arg.kind !== 'literal' || arg.value !== null);
  if (candidates.length === 2 && candidates[0]?.kind === 'input') {
    return candidates.map((arg) => closed(emitter.value(arg))).join(' ?? ');
  }
  let code = '';
  for (const [index, arg] of candidates.entries()) {
    if (index === candidates.length - 1) return code + closed(emitter.value(arg));
    const { unlessNull, code: present } = emitter.present(arg);
    if (unlessNull.length === 0) return code + present;
    code += `${noneNull(unlessNull).join(' && ')} ? ${present} : `;
  }
  return 'null';
}

/** Split in halves, so that a long list does not nest deeply. */
function emitThreeValued(operator: 'AND' | 'OR', args: readonly Scalar[], emitter: Emitter): string {
  const { ctx } = emitter;
  if (args.length === 1 && args[0]) return closed(emitter.value(args[0]));
  const half = args.length >> 1;
  const [left, leftAgain] = reuse(
    emitThreeValued(operator, args.slice(0, half), emitter),
    withNullable(BOOLEAN, true),
    ctx,
  );
  const right = emitThreeValued(operator, args.slice(half), emitter);
  const decisive = operator === 'OR';
  const rest = runtimeCall(ctx, decisive ? 'orUnknown' : 'andUnknown', leftAgain, right);
  return `(${widened(left, BOOLEAN, ctx)} === ${decisive} ? ${decisive} : ${rest})`;
}
