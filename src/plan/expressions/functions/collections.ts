import { fieldNamedBy, partOf } from '../../../analysis/signatures/collections.js';
import { describeType } from '../../../analysis/types/describe-type.js';
import { isComposite, isText, isWide, withNullable } from '../../../analysis/types/families.js';
import { partsOfType, type SqlType } from '../../../analysis/types/sql-type.js';
import { unsupported } from '../placing.js';
import { fieldOf, numberOfLiteral, type Scalar } from '../scalar.js';
import { lowerSearch } from './arrays.js';
import type { CodeSite, Lowering, SqlFunction } from './entry.js';

function requirePlain(type: SqlType, what: string): void {
  if (isComposite(type)) unsupported(`${what} of type ${describeType(type)} is not supported`);
}

/** A literal has the type that it is written with, which TypeScript would otherwise infer too narrowly. */
function typed(site: CodeSite, code: string): string {
  return `${code}${site.ts(` as ${site.heldType(withNullable(site.call.type, false))}`)}`;
}

function lowerItem(call: Lowering, collection: Scalar, key: Scalar): Scalar {
  const { type } = collection;
  if (type.kind === 'ROW') return fieldOf(collection, fieldNamedBy(type, key) ?? call.refuse());
  if (type.kind !== 'MAP') return call.returns();
  requirePlain(type.key, 'A lookup by a key');
  return call.returns([collection, isText(key.type) ? key : call.cast(key, type.key)]);
}

export const COLLECTIONS: readonly SqlFunction[] = [
  {
    names: ['ROW'],
    usage: 'ROW(a, b, …), (a, b, …)',
    doc: 'Its fields are named `EXPR$0` and so on. `r.name` reads a field, and is NULL if the row is.',
    examples: ['ROW(i, s)', '(id, p)', 'r.a', "r.b || '!'", 'CAST(ROW(i, s) AS ROW<k BIGINT, v STRING>)'],
    takes: 'value...',
    takesNulls: true,
    code: (site, ...items) => typed(site, `[${items.join(', ')}]`),
  },
  {
    names: ['ARRAY'],
    usage: 'ARRAY[a, b, …]',
    doc: 'The elements take their common type.',
    examples: ['ARRAY[i, j, 0]', "ARRAY['a', 'bc']", 'ARRAY[p, 1, NULL]'],
    takes: 'any...',
    takesNulls: true,
    lower: (call, ...items) => call.returns(items.map((item) => call.cast(item, partOf(call)))),
    code: (site, ...items) => typed(site, `[${items.join(', ')}]`),
  },
  {
    names: ['MAP'],
    usage: 'MAP[key, value, …]',
    doc: "The last value of a key wins. Entries keep the order they were written in, where Flink's has no meaning.",
    examples: ["MAP['a', i, 'bc', l]", "MAP[1, s, 7, 'seven'][i]"],
    takes: 'any any...',
    takesNulls: true,
    lower(call, ...args) {
      requirePlain(partOf(call), 'A key');
      return call.returns(args.map((arg, index) => call.cast(arg, partOf(call, index % 2))));
    },
    code(site, ...args) {
      const entries = args.flatMap((key, index) => (index % 2 ? [] : [`[${key}, ${args[index + 1]}]`]));
      const parts = partsOfType(site.call.type).map((part) => site.heldType(part));
      const map = `new Map${site.ts(`<${parts.join(', ')}>`)}([${entries.join(', ')}])`;
      return site.call.args.every((arg) => arg.kind === 'literal') ? site.constant('entries', map) : map;
    },
  },
  {
    names: ['ITEM'],
    usage: 'array[index], map[key]',
    doc: 'Arrays count from 1. NULL if there is no such element.',
    examples: ['ai[1]', 'ai[j]', "m['a']", 'm[t]'],
    takes: 'value value',
    lower: lowerItem,
    code(site, collection, key) {
      const owner = site.receiver(collection, 0);
      if (site.typeAt(0).kind === 'MAP') return { orNull: `${owner}.get(${key}) ?? null` };
      const constant = numberOfLiteral(site.call.args[1]);
      const index = constant === undefined ? `${isWide(site.typeAt(1)) ? `Number(${key})` : key} - 1` : constant - 1;
      return { orNull: `${owner}[${index}] ?? null` };
    },
  },
  {
    names: ['CARDINALITY'],
    usage: 'CARDINALITY(collection)',
    doc: 'The number of elements of an array, or of entries of a map or a multiset.',
    examples: ['CARDINALITY(ai)', 'CARDINALITY(m)'],
    takes: 'array|map|multiset',
    code: (site, collection) =>
      `${site.receiver(collection, 0)}.${site.typeAt(0).kind === 'ARRAY' ? 'length' : 'size'}`,
  },
  {
    names: ['ELEMENT'],
    usage: 'ELEMENT(array)',
    doc: 'The only element, or NULL if there is none. More than one fails the row.',
    examples: ['ELEMENT(ARRAY[s])'],
    takes: 'array',
    code: (site, array) => ({ orNull: site.run('onlyElement', array) }),
  },
  {
    names: ['ARRAY_CONTAINS'],
    usage: 'ARRAY_CONTAINS(array, x)',
    doc: 'Finds a NULL too.',
    examples: ['ARRAY_CONTAINS(ARRAY[1, 7], i)', 'ARRAY_CONTAINS(ai, j)', "ARRAY_CONTAINS(SPLIT(s, ','), 'a')"],
    takes: 'array any',
    takesNulls: true,
    lower: lowerSearch,
    code(site, array, x) {
      const found = site.run('arrayContains', array, x);
      return site.call.type.nullable ? { orNull: found } : `${found} === true`;
    },
  },
  {
    names: ['ARRAY_DISTINCT'],
    usage: 'ARRAY_DISTINCT(array)',
    doc: 'Keeps the first of equal elements.',
    examples: ['ARRAY_DISTINCT(ai)'],
    takes: 'array',
    lower(call, array) {
      requirePlain(partOf(array), 'An element');
      return call.returns();
    },
    code: (site, array) => site.run('distinctElements', array),
  },
  {
    names: ['ARRAY_JOIN'],
    usage: 'ARRAY_JOIN(array, separator[, forNull])',
    doc: 'Joins strings. A NULL is skipped, unless it has a replacement.',
    examples: ["ARRAY_JOIN(ARRAY[s, t], '/')", "ARRAY_JOIN(ARRAY[s, t], '/', '?')"],
    takes: 'array text text?',
    code: (site, ...args) => site.run('joinElements', ...args),
  },
  {
    names: ['MAP_KEYS', 'MAP_VALUES'],
    usage: 'MAP_KEYS(map), MAP_VALUES(map)',
    doc: "An array, in the order of the map's entries.",
    examples: ["MAP_KEYS(MAP['a', i])", "MAP_VALUES(MAP['a', i])", 'CARDINALITY(MAP_KEYS(m))'],
    takes: 'map',
    code: (site, map) => `[...${site.receiver(map, 0)}.${site.call.name === 'MAP_KEYS' ? 'keys' : 'values'}()]`,
  },
];
