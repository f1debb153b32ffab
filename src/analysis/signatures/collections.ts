import { commonType, mergedType } from '../types/common-type.js';
import { BOOLEAN, INT, isInteger, isText, NULL, STRING, withNullable } from '../types/families.js';
import { misfit } from '../types/misfit.js';
import { fieldType, partsOfType, type SqlType, type Type } from '../types/sql-type.js';
import { nullableIfAny, united } from './conditions.js';
import { numberIn, OF_FIRST, signature, textIn, type Argument, type CallFacts, type Signature } from './signature.js';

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

function search(call: CallFacts, array: Argument, x: Argument): SqlType {
  if (!searchedAs(array, x)) call.mismatch("CAST the value to the elements' type");
  return call.name === 'ARRAY_POSITION' ? INT : withNullable(BOOLEAN, array.type.nullable);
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
  signature('ARRAY_MIN, ARRAY_MAX', 'array', (_, array) => withNullable(partOf(array))),
  signature('ARRAY_CONTAINS', 'array any', search, { decidesNulls: true, ifUnknown: withNullable(BOOLEAN) }),
  signature('ARRAY_POSITION', 'array any', search, { ifUnknown: INT }),
  signature('ARRAY_DISTINCT, ARRAY_REVERSE', 'array', OF_FIRST),
  signature('ARRAY_SLICE', 'array int|null int|null?', OF_FIRST),
  signature('ARRAY_SORT', 'array boolean|null? boolean|null?', OF_FIRST, { since: '1.19' }),
  signature(
    'ARRAY_JOIN',
    'array text|null text|null?',
    (call, array) => (isText(partOf(array)) ? withNullable(STRING) : call.mismatch('CAST it to ARRAY<STRING>')),
    { ifUnknown: STRING },
  ),
  signature('MAP_KEYS', 'map', (_, map) => arrayOf(partOf(map))),
  signature('MAP_VALUES', 'map', (_, map) => arrayOf(partOf(map, 1))),
];
