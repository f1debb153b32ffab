import { commonType, mergedType } from '../../../analysis/types/common-type.js';
import { describeType } from '../../../analysis/types/describe-type.js';
import {
  BOOLEAN,
  INT,
  isComposite,
  isInteger,
  isText,
  isWide,
  NULL,
  STRING,
  withNullable,
} from '../../../analysis/types/families.js';
import { partsOfType, type SqlType } from '../../../analysis/types/sql-type.js';
import { requireCommonType } from '../casts.js';
import { unsupported, wrongType } from '../misfit.js';
import { fieldOf, numberOfLiteral, textOfLiteral, type Scalar } from '../scalar.js';
import type { CodeSite, SqlFunction, Typing } from './entry.js';

function partOf({ type }: Scalar, index: number): SqlType {
  return partsOfType(type)[index] ?? NULL;
}

function requirePlain(type: SqlType, what: string): void {
  if (isComposite(type)) unsupported(`${what} of type ${describeType(type)} is not supported`);
}

function castAll(call: Typing, items: readonly Scalar[], what: string): { type: SqlType; items: Scalar[] } {
  const common = requireCommonType(items, what);
  const cast = items.map((item) => call.cast(item, common));
  return {
    type: withNullable(
      common,
      cast.some((item) => item.type.nullable),
    ),
    items: cast,
  };
}

/** A literal has the type that it is written with, which TypeScript would otherwise infer too narrowly. */
function typed(site: CodeSite, code: string): string {
  return `${code}${site.ts(` as ${site.heldType(withNullable(site.call.type, false))}`)}`;
}

function typeItem(call: Typing, collection: Scalar, key: Scalar): Scalar {
  const { type } = collection;
  if (type.kind === 'ROW') {
    const name = textOfLiteral(key) ?? type.fields[(numberOfLiteral(key) ?? 0) - 1]?.name;
    return (name === undefined ? undefined : fieldOf(collection, name)) ?? call.mismatch('name a field of the ROW');
  }
  if (type.kind === 'ARRAY' && isInteger(key.type)) {
    if ((numberOfLiteral(key) ?? 1) < 1) wrongType("An array's first index is 1");
    return call.returns(withNullable(type.element, true));
  }
  if (type.kind !== 'MAP' || !commonType([type.key, key.type])) return call.mismatch();
  requirePlain(type.key, 'A lookup by a key');
  return call.returns(withNullable(type.value, true), [collection, isText(key.type) ? key : call.cast(key, type.key)]);
}

export const COLLECTIONS: readonly SqlFunction[] = [
  {
    names: ['ROW'],
    usage: 'ROW(a, b, …), (a, b, …)',
    doc: 'Its fields are named `EXPR$0` and so on. `r.name` reads a field, and is NULL if the row is.',
    examples: ['ROW(i, s)', '(id, p)', 'r.a', "r.b || '!'", 'CAST(ROW(i, s) AS ROW<k BIGINT, v STRING>)'],
    parameters: 'typed...',
    takesNulls: true,
    type(call, ...items) {
      const fields = items.map(({ type }, index) => ({ name: `EXPR$${index}`, type }));
      return call.returns({ kind: 'ROW', fields, nullable: false });
    },
    code: (site, ...items) => typed(site, `[${items.join(', ')}]`),
  },
  {
    names: ['ARRAY'],
    usage: 'ARRAY[a, b, …]',
    doc: 'The elements take their common type.',
    examples: ['ARRAY[i, j, 0]', "ARRAY['a', 'bc']", 'ARRAY[p, 1, NULL]'],
    parameters: 'any...',
    takesNulls: true,
    type(call, ...args) {
      const { type, items } = castAll(call, args, 'The elements');
      return call.returns({ kind: 'ARRAY', element: type, nullable: false }, items);
    },
    code: (site, ...items) => typed(site, `[${items.join(', ')}]`),
  },
  {
    names: ['MAP'],
    usage: 'MAP[key, value, …]',
    doc: "The last value of a key wins. Entries keep the order they were written in, where Flink's has no meaning.",
    examples: ["MAP['a', i, 'bc', l]", "MAP[1, s, 7, 'seven'][i]"],
    parameters: 'any any...',
    takesNulls: true,
    type(call, ...args) {
      if (args.length % 2 === 1) call.mismatch();
      const keys = castAll(
        call,
        args.filter((_, index) => index % 2 === 0),
        'The keys',
      );
      const values = castAll(
        call,
        args.filter((_, index) => index % 2 === 1),
        'The values',
      );
      requirePlain(keys.type, 'A key');
      const entries = keys.items.flatMap((key, index) => [key, ...values.items.slice(index, index + 1)]);
      return call.returns({ kind: 'MAP', key: keys.type, value: values.type, nullable: false }, entries);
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
    parameters: 'typed typed',
    type: typeItem,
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
    parameters: 'array|map|multiset',
    type: (call) => call.returns(INT),
    code: (site, collection) =>
      `${site.receiver(collection, 0)}.${site.typeAt(0).kind === 'ARRAY' ? 'length' : 'size'}`,
  },
  {
    names: ['ELEMENT'],
    usage: 'ELEMENT(array)',
    doc: 'The only element, or NULL if there is none. More than one fails the row.',
    examples: ['ELEMENT(ARRAY[s])'],
    parameters: 'array',
    type: (call, array) => call.returns(withNullable(partOf(array, 0), true)),
    code: (site, array) => ({ orNull: site.run('onlyElement', array) }),
  },
  {
    names: ['ARRAY_CONTAINS'],
    usage: 'ARRAY_CONTAINS(array, x)',
    doc: 'Finds a NULL too.',
    examples: ['ARRAY_CONTAINS(ARRAY[1, 7], i)', 'ARRAY_CONTAINS(ai, j)', "ARRAY_CONTAINS(SPLIT(s, ','), 'a')"],
    parameters: 'array any',
    takesNulls: true,
    type(call, array, x) {
      const element = mergedType([partOf(array, 0), x.type]) ?? call.mismatch();
      const elements = call.cast(array, { kind: 'ARRAY', element, nullable: false });
      return call.returns(withNullable(BOOLEAN, array.type.nullable), [elements, call.cast(x, element)]);
    },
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
    parameters: 'array',
    type(call, array) {
      requirePlain(partOf(array, 0), 'An element');
      return call.returns(array.type);
    },
    code: (site, array) => site.run('distinctElements', array),
  },
  {
    names: ['ARRAY_JOIN'],
    usage: 'ARRAY_JOIN(array, separator[, forNull])',
    doc: 'Joins strings. A NULL is skipped, unless it has a replacement.',
    examples: ["ARRAY_JOIN(ARRAY[s, t], '/')", "ARRAY_JOIN(ARRAY[s, t], '/', '?')"],
    parameters: 'array text text?',
    type: (call, array) => (isText(partOf(array, 0)) ? call.returns(withNullable(STRING, true)) : call.mismatch()),
    code: (site, ...args) => site.run('joinElements', ...args),
  },
  {
    names: ['MAP_KEYS', 'MAP_VALUES'],
    usage: 'MAP_KEYS(map), MAP_VALUES(map)',
    doc: "An array, in the order of the map's entries.",
    examples: ["MAP_KEYS(MAP['a', i])", "MAP_VALUES(MAP['a', i])", 'CARDINALITY(MAP_KEYS(m))'],
    parameters: 'map',
    type: (call, map) =>
      call.returns({ kind: 'ARRAY', element: partOf(map, call.name === 'MAP_KEYS' ? 0 : 1), nullable: false }),
    code: (site, map) => `[...${site.receiver(map, 0)}.${site.call.name === 'MAP_KEYS' ? 'keys' : 'values'}()]`,
  },
];
