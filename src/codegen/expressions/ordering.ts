import { isBytes, isComposite, isText } from '../../analysis/types/families.js';
import type { SqlType } from '../../analysis/types/sql-type.js';
import type { CodeContext } from '../code-context.js';
import { isPath, operand, runtimeCall } from './value.js';

/** Negative, zero or positive, for values that are not NULL. Maps have no order. */
export function emitCompare(type: SqlType, a: string, b: string, ctx: CodeContext): string {
  if (isText(type)) return runtimeCall(ctx, 'compareText', a, b);
  if (isBytes(type)) return runtimeCall(ctx, 'compareBytes', a, b);
  switch (type.kind) {
    case 'NULL':
      return '0';
    case 'BOOLEAN':
      return `(Number(${a}) - Number(${b}))`;
    case 'ARRAY':
      return runtimeCall(ctx, 'compareArrays', a, b, `(x, y) => ${compareParts(type.element, 'x', 'y', ctx)}`);
    case 'ROW': {
      const orders = type.fields.map((field, at) => compareParts(field.type, `${a}[${at}]`, `${b}[${at}]`, ctx));
      return `(${orders.join(' || ') || 0})`;
    }
    case 'MAP':
    case 'MULTISET':
      throw new TypeError(`A ${type.kind} has no order`);
    default:
      return runtimeCall(ctx, 'compareNumbers', a, b);
  }
}

function compareParts(type: SqlType, a: string, b: string, ctx: CodeContext): string {
  if (!type.nullable) return emitCompare(type, a, b, ctx);
  return runtimeCall(ctx, 'compareNullable', a, b, `(x, y) => ${emitCompare(type, 'x', 'y', ctx)}`);
}

/** What each module has compared with a constant so far. */
const compared = new WeakMap<CodeContext, Set<string>>();

export function emitEqual(type: SqlType, a: string, b: string, negated: boolean, ctx: CodeContext): string {
  if (isComposite(type)) return `${negated ? '!' : ''}${runtimeCall(ctx, 'sameValue', a, b)}`;
  // TypeScript refuses to compare a bigint with a value that it knows to be a number.
  const [left, right] = /^\(?-?[\d"]/.test(a) && isPath(b) ? [b, a] : [a, b];
  const exotic = /^\(?-?\d+n\)?$/.test(right);
  const subject = exotic ? operand(`${left}${ctx.ts(' as unknown')}`) : widened(left, type, ctx);
  return `${subject} ${negated ? '!==' : '==='} ${right}`;
}

/** After `a === 1`, or for `b ? 1 : 3`, TypeScript knows the value and refuses to compare it with 2. */
export function widened(code: string, type: SqlType, ctx: CodeContext): string {
  const seen = compared.get(ctx) ?? new Set();
  compared.set(ctx, seen);
  const open = isPath(code) ? !seen.has(code) && code !== 'null' : /^\(\w+\([^?]*\)\)$/.test(code);
  seen.add(code);
  if (open && type.kind !== 'BOOLEAN') return code;
  return operand(`${code}${ctx.ts(' as unknown')}`);
}
