import { isTimestamp, isWide, precisionOf, withNullable } from '../../analysis/types/families.js';
import type { SqlType } from '../../analysis/types/sql-type.js';
import type { Code, CodeSite } from '../../plan/expressions/functions/entry.js';
import { quoted } from '../../plan/expressions/functions/quoted.js';
import type { CallScalar } from '../../plan/expressions/scalar.js';
import type { CodeContext } from '../code-context.js';
import { heldType } from './held-types.js';
import { emitCompare, emitEqual } from './ordering.js';
import { emitReceiver, reuse, runtimeCall } from './value.js';

/** What an entry of the function table writes its code with. */
export function codeSiteOf(call: CallScalar, ctx: CodeContext): CodeSite {
  return {
    call,
    typeAt: (index) => call.args[index]?.type ?? call.type,
    receiver: (code, index) => emitReceiver(code, call.args[index]?.type ?? call.type, ctx),
    run: (name, ...args) => runtimeCall(ctx, name, ...args),
    constant: (nameHint, code) => ctx.constant(nameHint, code),
    ts: (text) => ctx.ts(text),
    heldType: (type) => heldType(type, ctx),
    now: () => ctx.now(),
    chance: (seed) => ctx.chance(seed),
    zone: (name = call.timeZone) => emitZone(name, ctx),
    reuse: (code, type) => reuse(code, withNullable(type, false), ctx),
    equal: (type, a, b, negated = false) => emitEqual(type, a, b, negated, ctx),
    compare: (type, a, b) => emitCompare(type, a, b, ctx),
    fitDecimal: (code, digits, wide, type) => emitFitDecimal(code, digits, wide, type, ctx),
    wallMillis: (code, type) => emitWallMillis(code, type, call.timeZone, ctx),
  };
}

export function emitZone(name: string, ctx: CodeContext): string {
  return ctx.constant('zone', `new ${ctx.runtime('Zone')}(${quoted(name)})`);
}

export function emitFitDecimal(code: string, digits: number, wide: boolean, type: SqlType, ctx: CodeContext): Code {
  const precision = precisionOf(type);
  if (digits <= precision) return wide && !isWide(type) ? `Number(${code})` : code;
  return { orNull: runtimeCall(ctx, isWide(type) ? 'fitDecimal' : 'fitSmallDecimal', code, precision) };
}

export function emitWallMillis(code: string, type: SqlType, timeZone: string, ctx: CodeContext): string {
  if (type.kind === 'DATE') return `(${code} * 86_400_000)`;
  if (!isTimestamp(type)) return code;
  const millis = isWide(type) ? runtimeCall(ctx, 'millisOfTimestamp', code, type.precision) : code;
  return type.kind === 'TIMESTAMP' || timeZone === 'UTC' ? millis : `${emitZone(timeZone, ctx)}.toWall(${millis})`;
}
