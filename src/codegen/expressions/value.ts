import { withNullable } from '../../analysis/types/families.js';
import type { SqlType } from '../../analysis/types/sql-type.js';
import type { Code } from '../../plan/expressions/functions/entry.js';
import type { CodeContext } from '../code-context.js';
import { heldType } from './held-types.js';

/**
 * A value in code, with its null checks kept apart so that a chain of operators shares them:
 * `a === null || b === null ? null : (a + b) * 2`.
 */
export interface Value {
  /** Expressions to compute in order. The value is NULL as soon as one of them is null. */
  readonly unlessNull: readonly string[];
  /** The value, once they have all passed. It can stand as an operand. */
  readonly code: string;
  /** Whether `code` may still give null. */
  readonly orNull: boolean;
}

export function isPath(code: string): boolean {
  return /^[A-Za-z_$][\w$]*(\.[\w$]+|\[\d+\])*$/.test(code);
}

/** The formatter drops the parentheses that turn out to be needless. */
export function operand(code: string): string {
  return isPath(code) || /^(\d[\w.]*|"([^"\\]|\\.)*")$/.test(code) ? code : `(${code})`;
}

export function valueOf(code: Code, unlessNull: readonly string[] = []): Value {
  const orNull = typeof code !== 'string';
  return { unlessNull, code: operand(orNull ? code.orNull : code), orNull };
}

/** Code for a first use of the value, which computes it, and for later ones. */
export function reuse(code: string, type: SqlType, ctx: CodeContext): readonly [string, string] {
  if (isPath(code) || /^(\d[\w.]*|"([^"\\]|\\.)*")$/.test(code)) return [code, code];
  const name = ctx.temporary(heldType(type, ctx));
  return [`(${name} = ${code})`, name];
}

/** Moves the last chance of null into the checks. */
export function checked(value: Value, type: SqlType, ctx: CodeContext): Value {
  if (!value.orNull) return value;
  // TypeScript would take a variable that is set to a plain null for one that can hold nothing else.
  const known =
    value.code === 'null' ? `(null${ctx.ts(` as ${heldType(withNullable(type, true), ctx)}`)})` : value.code;
  const name = value.code === 'null' ? ctx.temporary(heldType(withNullable(type, true), ctx)) : undefined;
  const [first, again] = name ? [`(${name} = ${known})`, name] : reuse(known, withNullable(type, true), ctx);
  return { unlessNull: [...value.unlessNull, first], code: again, orNull: false };
}

function anyNull(subjects: readonly string[]): string {
  return subjects.map((subject) => `${subject} === null`).join(' || ');
}

export function noneNull(subjects: readonly string[]): string[] {
  return subjects.map((subject) => `${subject} !== null`);
}

/** One expression, which gives null for NULL. */
export function closed({ unlessNull, code }: Value): string {
  return unlessNull.length === 0 ? code : `(${anyNull(unlessNull)} ? null : ${code})`;
}

/** Applies `convert` to what `code` gives, unless that is null. */
export function convertUnlessNull(
  code: string,
  type: SqlType,
  ctx: CodeContext,
  convert: (code: string) => Code,
): string {
  const value = checked(valueOf(type.nullable ? { orNull: code } : code), type, ctx);
  const converted = valueOf(convert(value.code), value.unlessNull);
  return converted.code === value.code ? code : closed(converted);
}

export function runtimeCall(ctx: CodeContext, name: string, ...args: readonly (string | number | boolean)[]): string {
  return `${ctx.runtime(name)}(${args.join(', ')})`;
}

/** Where an earlier test has shown a variable to be null, TypeScript gives it the type `never`, which has no methods. */
export function emitReceiver(code: string, type: SqlType, ctx: CodeContext): string {
  return type.nullable && isPath(code) ? `(${code}${ctx.ts(` as ${heldType(withNullable(type, false), ctx)}`)})` : code;
}
