import { BOOLEAN, DOUBLE, INT, isText, STRING, withNullable } from '../types/families.js';
import type { SqlType, Type } from '../types/sql-type.js';
import { signature, UNTYPED, type Argument, type CallFacts, type ResultRule, type Signature } from './signature.js';

const OPTIONAL_STRING = withNullable(STRING);

const AGGREGATED: SqlType = { kind: 'VARCHAR', length: 2000, nullable: false };

const JSON_TESTS = ['VALUE', 'OBJECT', 'ARRAY', 'SCALAR'].flatMap((kind) => [`IS JSON ${kind}`, `IS NOT JSON ${kind}`]);

const RETURNED: ReadonlyMap<string, SqlType> = new Map([
  ['RETURNING STRING', STRING],
  ['RETURNING BOOLEAN', BOOLEAN],
  ['RETURNING INT', INT],
  ['RETURNING INTEGER', INT],
  ['RETURNING DOUBLE', DOUBLE],
  ['RETURNING ARRAY<STRING>', { kind: 'ARRAY', element: OPTIONAL_STRING, nullable: true }],
]);

function found({ words }: CallFacts): Type {
  const type = RETURNED.get(words.find((word) => word.startsWith('RETURNING')) ?? 'RETURNING STRING');
  return type && withNullable(type);
}

function exists(call: CallFacts, _: Argument, path: Argument): SqlType {
  return path.type.nullable
    ? call.mismatch('write the path as a string literal, after the JSON')
    : withNullable(BOOLEAN);
}

function built(type: SqlType): ResultRule {
  return ({ name, tolerate }, ...args) => {
    const odd = args.find((arg) => arg.type.kind === 'DATE' || arg.type.kind === 'TIME');
    if (odd) tolerate?.(`${name} cannot write a ${odd.type.kind}`, 'CAST it to STRING');
    return type;
  };
}

function object(call: CallFacts, ...args: Argument[]): Type {
  // A constant expression will do, and none of those is nullable.
  const isKey = ({ type }: Argument, index: number): boolean => index % 2 === 1 || (isText(type) && !type.nullable);
  return args.every(isKey) ? built(STRING)(call, ...args) : call.mismatch('write each key as a string literal');
}

export const JSON_FUNCTIONS: readonly Signature[] = [
  signature('JSON_VALUE', 'value text any? any?', found),
  signature('JSON_QUERY', 'value value', found),
  signature('JSON_EXISTS', 'text text', exists, { ifUnknown: withNullable(BOOLEAN) }),
  signature(JSON_TESTS.join(', '), 'text|null', BOOLEAN, { decidesNulls: true }),
  signature('JSON_OBJECT', 'any?...', object, { decidesNulls: true, ifUnknown: STRING }),
  signature('JSON_ARRAY', 'any?...', built(STRING), { decidesNulls: true, ifUnknown: STRING }),
  signature('JSON_STRING', 'text|bytes|timestamp|number|boolean|array|map|multiset|row|null', STRING),
  signature('JSON_QUOTE, JSON_UNQUOTE', 'text|null', STRING, { since: '2.0' }),
  signature('JSON', 'text|null', STRING, { since: '2.1' }),
  signature('PARSE_JSON, TRY_PARSE_JSON', 'text|null boolean|null?', UNTYPED, { since: '2.1' }),
  signature('JSON_OBJECTAGG', 'text any', built(AGGREGATED), { kind: 'aggregate', decidesNulls: true }),
  signature('JSON_ARRAYAGG', 'any', built(AGGREGATED), { kind: 'aggregate', decidesNulls: true }),
];
