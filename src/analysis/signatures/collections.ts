import { castsImplicitly } from '../types/casts.js';
import { commonType, mergedType, requireCommonType } from '../types/common-type.js';
import { describeType } from '../types/describe-type.js';
import { BOOLEAN, INT, isInteger, isNumber, isText, NULL, STRING, withNullable } from '../types/families.js';
import { misfit } from '../types/misfit.js';
import { fieldType, partsOfType, type SqlType, type Type } from '../types/sql-type.js';
import { nullableIfAny, united } from './conditions.js';
import {
  numberIn,
  OF_FIRST,
  signature,
  textIn,
  typesOf,
  type Argument,
  type CallFacts,
  type Signature,
} from './signature.js';

/** An array's element, or a map's key and then its value. */
export function partOf({ type }: Argument, index = 0): SqlType {
  return partsOfType(type)[index] ?? NULL;
}

function arrayOf(element: Type): Type {
  return element && { kind: 'ARRAY', element, nullable: false };
}

function rowOf(_: CallFacts, ...items: Argument[]): SqlType {
  return { kind: 'ROW', fields: items.map(({ type }, index) => ({ name: `EXPR$${index}`, type })), nullable: false };
}

function mapOf(call: CallFacts, ...args: Argument[]): Type {
  if (args.length % 2 === 1) call.mismatch('give a value for each key');
  if (args.every(({ type }, index) => (type.kind === 'NULL') === (index % 2 === 1))) return undefined;
  const [key, value] = ['The keys', 'The values'].map((what, parity) =>
    nullableIfAny(
      united(
        args.filter((_, index) => index % 2 === parity),
        what,
      ),
    ),
  );
  return key && value && { kind: 'MAP', key, value, nullable: false };
}

/** `r['a']` and `r[1]` name a field. */
export function fieldNamedBy(row: SqlType, key: Argument): string | undefined {
  return textIn(key) ?? (row.kind === 'ROW' ? row.fields[(numberIn(key) ?? 0) - 1]?.name : undefined);
}

function item(call: CallFacts, { type }: Argument, key: Argument): SqlType {
  if (type.kind === 'ROW')
    return fieldType(type, fieldNamedBy(type, key) ?? '') ?? call.mismatch('name a field of the ROW');
  if (type.kind === 'MAP')
    return commonType([type.key, key.type])
      ? withNullable(type.value)
      : call.mismatch("CAST the key to the map's type");
  if (!isInteger(key.type)) call.mismatch('give the position as an integer');
  if ((numberIn(key) ?? 1) < 1) misfit("An array's first index is 1");
  return withNullable(partOf({ type }));
}

/** The type in which an array's elements are compared with a value. */
export function searchedAs(array: Argument, x: Argument): Type {
  return mergedType([partOf(array), x.type]);
}

function checkElement(call: CallFacts, array: Argument, x: Argument): void {
  const element = partOf(array);
  if (castsImplicitly(x.type, element)) return;
  const fix = `CAST the value to ${describeType(element)}`;
  if (!searchedAs(array, x)) call.mismatch(fix);
  if (isNumber(element) || element.kind === 'CHAR')
    call.tolerate?.(
      `${call.name} does not narrow ${describeType(x.type)} to ${describeType(element)}`,
      `CAST the array to ARRAY<${describeType(x.type)}>`,
    );
}

function search(call: CallFacts, array: Argument, x: Argument): SqlType {
  checkElement(call, array, x);
  return call.name === 'ARRAY_POSITION' ? INT : withNullable(BOOLEAN, array.type.nullable);
}

function extreme(_: CallFacts, array: Argument): SqlType {
  return withNullable(partOf(array));
}

function extended(call: CallFacts, array: Argument, x: Argument): SqlType {
  checkElement(call, array, x);
  const element = searchedAs(array, x) ?? partOf(array);
  return { kind: 'ARRAY', element, nullable: array.type.nullable };
}

function combined({ name }: CallFacts, ...args: Argument[]): SqlType {
  return requireCommonType(typesOf(args), `The arguments of ${name}`, mergedType);
}

function entries(_: CallFacts, map: Argument): Type {
  const fields = ['key', 'value'].map((name, index) => ({ name, type: partOf(map, index) }));
  return arrayOf({ kind: 'ROW', fields, nullable: true });
}

export const COLLECTIONS: readonly Signature[] = [
  signature('ROW', 'value...', rowOf, { decidesNulls: true }),
  signature('ARRAY', 'any...', (_, ...items) => arrayOf(nullableIfAny(united(items, 'The elements'))), {
    decidesNulls: true,
  }),
  signature('MAP', 'any any...', mapOf, { decidesNulls: true }),
  signature('ITEM', 'array|map|row value', item),
  signature('CARDINALITY', 'array|map|multiset', INT),
  signature('ELEMENT', 'array|multiset', (_, array) => withNullable(partOf(array))),
  signature('ARRAY_MAX', 'array', extreme, { since: '1.18' }),
  signature('ARRAY_MIN', 'array', extreme, { since: '1.19' }),
  signature('ARRAY_CONTAINS', 'array any', search, {
    decidesNulls: true,
    ifUnknown: withNullable(BOOLEAN),
    since: '1.16',
  }),
  signature('ARRAY_POSITION', 'array any', search, { ifUnknown: INT, since: '1.18' }),
  signature('ARRAY_DISTINCT, ARRAY_REVERSE', 'array', OF_FIRST, { since: '1.18' }),
  signature('ARRAY_SLICE', 'array int|count|null int|count|null?', OF_FIRST, { since: '1.18' }),
  signature('ARRAY_SORT', 'array boolean|null? boolean|null?', OF_FIRST, { since: '1.20' }),
  signature(
    'ARRAY_JOIN',
    'array text|null text|null?',
    (call, array) => (isText(partOf(array)) ? withNullable(STRING) : call.mismatch('CAST it to ARRAY<STRING>')),
    { ifUnknown: STRING, since: '1.18' },
  ),
  signature('MAP_KEYS', 'map', (_, map) => arrayOf(partOf(map)), { since: '1.18' }),
  signature('MAP_VALUES', 'map', (_, map) => arrayOf(partOf(map, 1)), { since: '1.18' }),
  signature('ARRAY_APPEND, ARRAY_PREPEND', 'array any', extended, { since: '1.20', decidesNulls: true }),
  signature('ARRAY_REMOVE', 'array any', (call, array, x) => search(call, array, x) && array.type, {
    decidesNulls: true,
    since: '1.18',
  }),
  signature('ARRAY_UNION', 'array array', combined, { since: '1.18' }),
  signature('ARRAY_EXCEPT, ARRAY_INTERSECT', 'array array', combined, { since: '1.20' }),
  signature('ARRAY_CONCAT', 'array...', combined, { since: '1.18' }),
  signature('MAP_UNION', 'map...', combined, { since: '1.20' }),
  signature('MAP_ENTRIES', 'map', entries, { since: '1.18' }),
  signature(
    'MAP_FROM_ARRAYS',
    'array array',
    (_, keys, values) => ({ kind: 'MAP', key: partOf(keys), value: partOf(values), nullable: false }),
    { since: '1.18' },
  ),
];
