import { isBytes, isInteger, isInterval, isNumber, isText, isTimePoint, isTimestamp } from '../types/families.js';
import type { SqlType, Type } from '../types/sql-type.js';

const FAMILIES: Readonly<Record<string, (type: SqlType) => boolean>> = {
  any: () => true,
  value: (type) => type.kind !== 'NULL',
  null: (type) => type.kind === 'NULL',
  boolean: (type) => type.kind === 'BOOLEAN',
  number: isNumber,
  integer: isInteger,
  int: (type) => isInteger(type) && type.kind !== 'BIGINT',
  text: isText,
  bytes: isBytes,
  datetime: isTimePoint,
  timestamp: isTimestamp,
  date: (type) => type.kind === 'DATE',
  interval: isInterval,
  // Flink's newer functions take an interval for the integer that holds it. Messages do not offer that.
  count: isInterval,
  array: (type) => type.kind === 'ARRAY',
  map: (type) => type.kind === 'MAP',
  multiset: (type) => type.kind === 'MULTISET',
  row: (type) => type.kind === 'ROW',
  // The binder has no type for these, so only an unknown one is among them.
  bitmap: () => false,
  structured: () => false,
};

interface Parameters {
  readonly tests: readonly (readonly ((type: SqlType) => boolean)[])[];
  readonly least: number;
  readonly repeats: boolean;
}

const parsed = new Map<string, Parameters>();

function parse(parameters: string): Parameters {
  const list = parameters.split(' ').filter(Boolean);
  const familyOf = (name: string): ((type: SqlType) => boolean) => {
    const family = FAMILIES[name];
    if (!family) throw new Error(`there is no family of types called ${name}`);
    return family;
  };
  const result = {
    tests: list.map((parameter) => parameter.match(/[a-z]+/g)?.map(familyOf) ?? []),
    least: list.filter((parameter) => !parameter.includes('?')).length,
    repeats: parameters.endsWith('...'),
  };
  parsed.set(parameters, result);
  return result;
}

/**
 * Parameters are families, separated by spaces. `a|b` is either, `a?` is optional, `a...` is one or more and `a?...` any
 * number. A bare NULL is only in `null` and `any`. An unknown type is in every family.
 */
export function matchesParameters(parameters: string, args: readonly { readonly type: Type }[]): boolean {
  const { tests, least, repeats } = parsed.get(parameters) ?? parse(parameters);
  if (args.length < least || (args.length > tests.length && !repeats)) return false;
  return args.every(({ type }, index) => !type || (tests[index] ?? tests.at(-1))?.some((test) => test(type)));
}

/** For a reader: `text, integer[, integer]`. */
export function describeParameters(parameters: string): string {
  const parts = parameters.split(' ').map((parameter, index) => {
    const families = parameter.match(/[a-z]+/g)?.filter((family) => family !== 'null' && family !== 'count') ?? [];
    const text = `${index ? ', ' : ''}${families.join(' or ')}${parameter.endsWith('...') ? ', …' : ''}`;
    return parameter.includes('?') ? `[${text}]` : text;
  });
  return parts.join('');
}
