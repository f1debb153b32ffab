import { mayOverflow } from '../../analysis/types/casts.js';
import { describeType } from '../../analysis/types/describe-type.js';
import {
  INT,
  INTEGER_BITS,
  isApproximate,
  isBytes,
  isInteger,
  isNumber,
  isText,
  isTimePoint,
  isTimestamp,
  isWide,
  precisionOf,
  SAFE_DIGITS,
  scaleOf,
  ticksOf,
  withNullable,
} from '../../analysis/types/families.js';
import { MAX_LENGTH, partsOfType, type SqlType } from '../../analysis/types/sql-type.js';
import type { Code } from '../../plan/expressions/functions/entry.js';
import { wrapped } from '../../plan/expressions/functions/number-arithmetic.js';
import { quoted } from '../../plan/expressions/functions/quoted.js';
import type { CodeContext } from '../code-context.js';
import { emitFitDecimal, emitWallMillis, emitZone } from './code-site.js';
import { emitMapParts } from './composites.js';
import { emitText } from './text-forms.js';
import { convertUnlessNull, operand, reuse, runtimeCall } from './value.js';

interface CastOptions {
  readonly orNull: boolean;
  readonly timeZone: string;
}

/** Converts a value that is not NULL. */
export function emitCast(code: string, from: SqlType, to: SqlType, options: CastOptions, ctx: CodeContext): Code {
  if (isText(to) || isBytes(to)) return emitSequenceCast(code, from, to, options.timeZone, ctx);
  if (isText(from) || (isApproximate(from) && to.kind === 'DECIMAL')) {
    // Even TRY_CAST fails on a NaN.
    return emitParse(code, from, to, { ...options, orNull: options.orNull && isText(from) }, ctx);
  }
  if (isNumber(to)) return emitNumberCast(code, from, to, ctx);
  if (isTimePoint(to)) return emitTimeCast(code, from, to, options.timeZone, ctx);
  if (to.kind === 'BOOLEAN' && isNumber(from)) return `Number(${code}) !== 0`;
  const targets = partsOfType(to);
  return emitMapParts(code, from, to, ctx, (part, type, index) =>
    convertUnlessNull(part, type, ctx, (present) => emitCast(present, type, targets[index] ?? type, options, ctx)),
  );
}

function emitSequenceCast(
  code: string,
  from: SqlType,
  to: SqlType & { length: number },
  timeZone: string,
  ctx: CodeContext,
): string {
  let whole = code;
  if (isText(to)) whole = emitText(code, from, timeZone, ctx);
  else if (isText(from)) whole = runtimeCall(ctx, 'textToBytes', code);
  const pad = to.kind === 'CHAR' || to.kind === 'BINARY';
  // Flink trusts the length that a type declares.
  const fits = 'length' in from && isText(from) === isText(to) && from.length <= to.length;
  if (pad ? describeType(from) === describeType(to) : to.length === MAX_LENGTH || fits) return whole;
  return runtimeCall(ctx, isText(to) ? 'fitText' : 'fitBytes', whole, to.length, pad);
}

/** The casts that can fail. Their runtime functions give undefined when they do. */
function emitParse(code: string, from: SqlType, to: SqlType, options: CastOptions, ctx: CodeContext): Code {
  const [first, again] = options.orNull ? [code, code] : reuse(code, withNullable(from, false), ctx);
  const parsed = emitParser(first, from, to, options.timeZone, ctx);
  let result = options.orNull
    ? `${parsed} ?? null`
    : runtimeCall(ctx, 'checkedCast', parsed, again, quoted(describeType(to)));
  const nullable = options.orNull || mayOverflow(from, to);
  if (!isWide(to) && (to.kind === 'DECIMAL' || isInteger(to) || isTimestamp(to))) {
    result = `${operand(result)}${ctx.ts(nullable ? ' as number | null' : ' as number')}`;
  }
  return nullable ? { orNull: result } : result;
}

function emitParser(code: string, from: SqlType, to: SqlType, timeZone: string, ctx: CodeContext): string {
  const trimmed = (): string => runtimeCall(ctx, 'trimControls', code);
  if (isInteger(to))
    return runtimeCall(ctx, 'parseInteger', runtimeCall(ctx, 'trimSpaces', code), INTEGER_BITS[to.kind]);
  switch (to.kind) {
    case 'DECIMAL':
      if (!isText(from)) return runtimeCall(ctx, 'doubleToDecimal', code, to.precision, to.scale);
      return runtimeCall(ctx, 'textToDecimal', code, to.precision, to.scale);
    case 'FLOAT':
      return runtimeCall(ctx, 'parseSingle', trimmed());
    case 'DOUBLE':
      return runtimeCall(ctx, 'parseDouble', trimmed());
    case 'TIMESTAMP':
      return runtimeCall(ctx, 'textToTimestamp', code, to.precision);
    case 'TIMESTAMP_LTZ':
      return runtimeCall(ctx, 'textToTimestamp', code, to.precision, emitZone(timeZone, ctx));
    case 'DATE':
      return runtimeCall(ctx, 'textToDate', code);
    case 'TIME':
      return runtimeCall(ctx, 'textToTime', code);
    default:
      return runtimeCall(ctx, 'textToBoolean', code);
  }
}

function emitNumberCast(code: string, from: SqlType, to: SqlType, ctx: CodeContext): Code {
  if (from.kind === 'BOOLEAN') {
    if (to.kind !== 'DECIMAL') return `Number(${code})`;
    return emitFitDecimal(runtimeCall(ctx, 'shiftDecimal', `Number(${code})`, to.scale), to.scale + 1, true, to, ctx);
  }
  if (to.kind === 'DECIMAL') {
    const shift = to.scale - scaleOf(from);
    const digits = precisionOf(from) + shift + (shift < 0 ? 1 : 0);
    if (shift === 0) return emitFitDecimal(code, digits, isWide(from), to, ctx);
    if (shift > 0 && digits <= SAFE_DIGITS) return emitFitDecimal(`${code} * ${10 ** shift}`, digits, false, to, ctx);
    return emitFitDecimal(runtimeCall(ctx, 'shiftDecimal', code, shift), digits, true, to, ctx);
  }
  if (isApproximate(to)) {
    if (from.kind !== 'DECIMAL') return wrapped(isWide(from) ? `Number(${code})` : code, to);
    if (!isWide(from)) return wrapped(from.scale === 0 ? code : `${code} / ${10 ** from.scale}`, to);
    return wrapped(runtimeCall(ctx, 'decimalToDouble', code, from.precision, from.scale), to);
  }
  if (isApproximate(from)) {
    if (to.kind === 'BIGINT') return runtimeCall(ctx, 'doubleToBigint', code);
    return narrowed(runtimeCall(ctx, 'doubleToInt', code), INT, to);
  }
  const whole = scaleOf(from) === 0 ? code : runtimeCall(ctx, 'divideExact', code, powerOfTen(scaleOf(from)));
  if (to.kind === 'BIGINT') return from.kind === 'DECIMAL' ? runtimeCall(ctx, 'wrapBigint', whole) : code;
  return isWide(from) || from.kind === 'DECIMAL'
    ? narrowed(runtimeCall(ctx, 'wrapInt', whole), INT, to)
    : narrowed(code, from, to);
}

function narrowed(code: string, from: SqlType, to: SqlType): string {
  return precisionOf(from) <= precisionOf(to) ? code : wrapped(code, to);
}

function powerOfTen(exponent: number): string {
  return `1${'0'.repeat(exponent)}${exponent > SAFE_DIGITS ? 'n' : ''}`;
}

function emitTimeCast(code: string, from: SqlType, to: SqlType, timeZone: string, ctx: CodeContext): string {
  if (!isTimestamp(to)) {
    if (!isTimestamp(from)) return code;
    if (from.kind === 'TIMESTAMP' && to.kind === 'DATE') {
      return runtimeCall(ctx, 'truncatedDate', emitWallMillis(code, from, timeZone, ctx));
    }
    return runtimeCall(
      ctx,
      to.kind === 'DATE' ? 'dateOfMillis' : 'timeOfMillis',
      emitWallMillis(code, from, timeZone, ctx),
    );
  }
  const inZone = (millis: string): string =>
    timeZone === 'UTC'
      ? millis
      : `${emitZone(timeZone, ctx)}.${to.kind === 'TIMESTAMP' ? 'toWall' : 'toInstant'}(${millis})`;
  if (!isTimestamp(from)) {
    const wall = emitWallMillis(code, from, timeZone, ctx);
    const millis = to.kind === 'TIMESTAMP' ? wall : inZone(wall);
    return isWide(to) ? runtimeCall(ctx, 'multiplyExact', millis, ticksOf(to)) : millis;
  }
  let moved = code;
  if (from.kind !== to.kind && !isWide(from)) moved = inZone(code);
  else if (from.kind !== to.kind && timeZone !== 'UTC') {
    const [first, again] = reuse(code, withNullable(from, false), ctx);
    const millis = inZone(runtimeCall(ctx, 'millisOfTimestamp', again, from.precision));
    moved = runtimeCall(ctx, 'withTimestampMillis', first, from.precision, millis);
  }
  if (to.precision >= from.precision && ticksOf(to) === ticksOf(from)) return moved;
  const changed = runtimeCall(ctx, 'changeTimestampPrecision', moved, from.precision, to.precision);
  return isWide(to) ? changed : `Number(${changed})`;
}
