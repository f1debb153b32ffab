import { canCast, resultOfCast } from '../types/casts.js';
import { commonType, mergedType, requireCommonType } from '../types/common-type.js';
import { describeType } from '../types/describe-type.js';
import {
  BOOLEAN,
  isInteger,
  isInterval,
  isNumber,
  isText,
  isTimePoint,
  isTimestamp,
  withNullable,
} from '../types/families.js';
import { partsOfType, type SqlType } from '../types/sql-type.js';
import { signature, textIn, typesOf, type Argument, type CallFacts, type Signature } from './signature.js';

/** Text is read as the other side's type. Beside a number, only an ordering does that. */
function comparable(a: SqlType, b: SqlType, orders: boolean): boolean {
  if (a.kind === 'NULL' || b.kind === 'NULL') return true;
  if (isText(a) !== isText(b)) {
    const other = isText(a) ? b : a;
    return isTimePoint(other) || isInterval(other) || other.kind === 'BOOLEAN' || (orders && isNumber(other));
  }
  const [own, others] = [partsOfType(a), partsOfType(b)];
  if (!own.length) return commonType([a, b]) !== undefined;
  return (
    a.kind === b.kind &&
    own.length === others.length &&
    own.every((part, index) => comparable(part, others[index] ?? part, true))
  );
}

function wayToCompare(sides: readonly Argument[]): string {
  const text = sides.map(textIn).find((value) => value !== undefined && /^-?\d{1,38}(\.\d{1,38})?$/.test(value));
  const types = typesOf(sides);
  if (text !== undefined && types.some(isNumber)) return `write ${text} without quotes`;
  const number = sides.find(({ type, value }) => isInteger(type) && value !== undefined)?.value;
  if (number !== undefined && types.some(isText)) return `write '${String(number)}' in quotes`;
  if (number !== undefined && types.some(({ kind }) => kind === 'BOOLEAN')) return 'compare it with TRUE or FALSE';
  return 'CAST one side';
}

/** For an equality, Flink reads the text while it plans. Text with other signs in it may be a template, and is left alone. */
function checkTextAsTime({ tolerate }: CallFacts, time: SqlType, others: readonly Argument[]): void {
  if (time.kind !== 'DATE' && !isTimestamp(time)) return;
  const text = others.map(textIn).find((value) => value !== undefined && /^(?:[a-z]*|\d{8,})$/.test(value));
  const example = time.kind === 'DATE' ? '2024-02-29' : '2024-02-29 23:59:00';
  if (text !== undefined) tolerate?.(`'${text}' cannot be read as a ${time.kind}`, `write it as '${example}'`);
}

function compared(call: CallFacts, x: Argument, ...others: Argument[]): SqlType {
  const orders = !/^(=|<>|NULLIF|IS .*)$/.test(call.name);
  if (!others.every(({ type }) => comparable(x.type, type, orders))) call.mismatch(wayToCompare([x, ...others]));
  if (call.name === '=' || call.name === '<>') checkTextAsTime(call, x.type, others);
  return BOOLEAN;
}

/** The common type of values that are all cast to it, with whether each can then be NULL. */
export function united(values: readonly Argument[], what: string, unite = commonType): SqlType[] {
  const common = requireCommonType(typesOf(values), what, unite);
  return values.map(({ type }) => withNullable(common, resultOfCast(type, common).nullable));
}

export function nullableIfAny(types: readonly SqlType[]): SqlType | undefined {
  return types.find(({ nullable }) => nullable) ?? types[0];
}

/** CASE has its conditions and their results by turns, and then the result of ELSE. */
export function isResultOfCase(index: number, count: number): boolean {
  return index % 2 === 1 || index === count - 1;
}

/** Flink also merges a timestamp with a date or a time, and an interval with a number, into a type that is of no use. */
function merged(call: CallFacts, args: readonly Argument[]): SqlType[] {
  const types = typesOf(args).filter(({ kind }) => kind !== 'NULL');
  const isOdd =
    (types.some(isTimestamp) && types.every(isTimePoint)) ||
    (types.some(isInterval) && types.every((type) => isInterval(type) || isNumber(type)));
  return isOdd && !mergedType(types) ? [] : united(args, `The arguments of ${call.name}`, mergedType);
}

function firstNotNull(call: CallFacts, ...args: Argument[]): SqlType | undefined {
  const types = merged(call, args);
  return types.find(({ nullable }) => !nullable) ?? types[0];
}

/** Beside a subquery, Flink reads no text as another type. A pipeline does, and casts a list's items to the type of `x`. */
function among(call: CallFacts, { type: x }: Argument, ...items: Argument[]): SqlType {
  const ofSubquery = call.words.includes('SELECT');
  const fits = (type: SqlType): boolean =>
    ofSubquery ? commonType([x, type]) !== undefined : comparable(x, type, true);
  const odd = typesOf(items).find((type) => !fits(type));
  const listed = typesOf(items).filter(({ kind }) => kind !== 'NULL');
  if (!odd && listed.some(isText) && !listed.every(isText))
    call.tolerate?.('this list of IN mixes text with other types', 'write all of them in quotes, or none');
  if (!odd) return BOOLEAN;
  if (!(ofSubquery ? comparable(x, odd, false) : canCast(odd, x))) call.mismatch('CAST one side');
  call.tolerate?.(`IN does not take (${describeType(x)}, ${describeType(odd)})`, 'CAST one side');
  return BOOLEAN;
}

function extreme(call: CallFacts, ...args: Argument[]): SqlType | undefined {
  if (args.some(({ type }) => partsOfType(type).length))
    call.tolerate?.(
      `${call.name} does not order collections or rows`,
      'for the elements of an array, use ARRAY_MAX or ARRAY_MIN',
    );
  return nullableIfAny(merged(call, args));
}

const CHOICE = 'number|text|bytes|boolean|datetime';

export const CONDITIONS: readonly Signature[] = [
  signature('=, <>, <, <=, >, >=', 'any any', compared, { ifUnknown: BOOLEAN }),
  signature('IS DISTINCT FROM, IS NOT DISTINCT FROM', 'any any', compared, { ifUnknown: BOOLEAN, decidesNulls: true }),
  signature('BETWEEN', 'any any any', compared, { ifUnknown: BOOLEAN }),
  signature('IN', 'any any...', among, { ifUnknown: BOOLEAN }),
  signature('AND, OR', 'boolean...', BOOLEAN),
  signature('NOT', 'boolean', BOOLEAN),
  signature('IS NULL, IS NOT NULL', 'any', BOOLEAN, { decidesNulls: true }),
  signature('IS TRUE, IS NOT TRUE, IS FALSE, IS NOT FALSE', 'boolean', BOOLEAN, { decidesNulls: true }),
  signature(
    'CASE',
    'boolean any any...',
    (_, ...args) =>
      nullableIfAny(
        united(
          args.filter((_, index) => isResultOfCase(index, args.length)),
          'The results',
        ),
      ),
    { decidesNulls: true },
  ),
  signature('IF', `boolean ${CHOICE} ${CHOICE}`, (_, __, a, b) => {
    const common = nullableIfAny(united([a, b], 'The results'));
    // Of two times, Flink takes the first one's type.
    return isTimePoint(a.type) ? a.type : common;
  }),
  signature('COALESCE', 'any...', firstNotNull, { decidesNulls: true }),
  signature('IFNULL', 'any any', firstNotNull, { decidesNulls: true }),
  signature('NULLIF', 'value any', (call, a, b) => compared(call, a, b) && withNullable(a.type)),
  signature('GREATEST, LEAST', 'any...', extreme),
];
