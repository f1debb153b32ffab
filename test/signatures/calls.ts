import { SIGNATURES } from '../../src/analysis/signatures/index.js';
import type { Signature } from '../../src/analysis/signatures/signature.js';

/** One column of each kind of type, with the type as CAST spells it. */
const COLUMNS = {
  i: 'INT',
  l: 'BIGINT',
  n: 'DECIMAL(10, 2)',
  f: 'DOUBLE',
  s: 'STRING',
  b: 'BOOLEAN',
  y: 'BYTES',
  d: 'DATE',
  t: 'TIME',
  ts: 'TIMESTAMP(3)',
  lt: 'TIMESTAMP_LTZ(3)',
  a: 'ARRAY<INT>',
  m: 'MAP<STRING, INT>',
  r: 'ROW<x INT>',
};

export const SAMPLES = `CREATE TABLE samples (${Object.entries(COLUMNS)
  .map((column) => column.join(' '))
  .join(', ')}, WATERMARK FOR ts AS ts) WITH ('connector' = 'datagen')`;

const INTERVAL = "INTERVAL '1' DAY";
const VALUES = [...Object.keys(COLUMNS), INTERVAL, '1', "'1'", 'NULL'];

/** A value of each family that a parameter can start with. */
const USUAL: Readonly<Record<string, string>> = {
  any: 'i',
  value: 'i',
  boolean: 'b',
  number: 'i',
  integer: 'i',
  int: 'i',
  text: 's',
  bytes: 'y',
  datetime: 'ts',
  timestamp: 'ts',
  array: 'a',
  map: 'm',
  bitmap: 'BITMAP_BUILD(a)',
  structured: "OBJECT_OF('c', 'x', 1)",
};

/** Where a function asks more of its arguments than its parameters say. */
const USUAL_ARGUMENTS: Readonly<Record<string, readonly string[]>> = {
  ARRAY_JOIN: ['ARRAY[s]', 's', 's'],
  CASE: ['b', 'i', 'i'],
  JSON_ARRAY: ['i'],
  JSON_EXISTS: ['s', "'$.a'"],
  JSON_OBJECT: ["'k'", 'i'],
  JSON_QUERY: ['s', "'$.a'"],
  JSON_VALUE: ['s', "'$.a'"],
  LAG: ['i', '1', 'i'],
  LEAD: ['i', '1', 'i'],
  NTILE: ['2'],
  LIKE: ['s', 's', "'!'"],
  LISTAGG: ['s', "','"],
  OBJECT_OF: ["'c'", "'x'", 'i'],
  OBJECT_UPDATE: [USUAL.structured, "'x'", 'i'],
  PERCENTILE: ['i', '0.5', 'i'],
  ROUND: ['n', '1'],
  TRUNCATE: ['n', '1'],
  TYPEOF: ['i', 'TRUE'],
};

const INFIX = /^(\W+|AND|OR|IS (NOT )?DISTINCT FROM)$/;

/** `#` stands for each argument in turn. A call with a number of arguments that is not here has no spelling. */
const SPELLINGS: Readonly<Record<string, readonly string[]>> = {
  'UNARY -': ['-#'],
  'UNARY +': ['+#'],
  NOT: ['NOT #'],
  BETWEEN: ['# BETWEEN # AND #'],
  IN: ['# IN (#, #)'],
  CASE: ['CASE WHEN # THEN # ELSE # END'],
  LIKE: ['# LIKE #', '# LIKE # ESCAPE #'],
  SIMILAR: ['# SIMILAR TO #'],
  ARRAY: ['ARRAY[#]', 'ARRAY[#, #]'],
  MAP: ['MAP[#, #]'],
  ITEM: ['#[#]'],
  EXTRACT: ['EXTRACT(DAY FROM #)'],
  TIMESTAMPADD: ['TIMESTAMPADD(DAY, #, #)'],
  TIMESTAMPDIFF: ['TIMESTAMPDIFF(DAY, #, #)'],
  TRIM: ['TRIM(#)', 'TRIM(BOTH # FROM #)'],
  POSITION: ['POSITION(# IN #)', 'POSITION(# IN # FROM #)'],
  OVERLAY: ['OVERLAY(# PLACING # FROM #)', 'OVERLAY(# PLACING # FROM # FOR #)'],
  JSON_OBJECT: ['JSON_OBJECT(# VALUE #)'],
  JSON_OBJECTAGG: ['JSON_OBJECTAGG(# VALUE #)'],
};

/** These need a clause or a mode that a plain SELECT does not have. */
const NEEDS_A_PLACE = /^(GROUPING|GROUP_ID|SOURCE_WATERMARK|JSON$|CURRENT_(DATE|TIME|TIMESTAMP)$|LOCALTIME|APPROX_)/;

/** Every pair of types is tried for these. */
const PAIRED =
  /^(=|<|\+|-|\*|\/|%|\|\||IS DISTINCT FROM|IN|CASE|IF|COALESCE|NULLIF|GREATEST|ARRAY|ITEM|TIMESTAMPDIFF)$/;

export interface SampleCall {
  readonly name: string;
  readonly expression: string;
  readonly isAggregate: boolean;
  /** Its arguments are the usual ones of its form, so a version that has the form takes it. */
  readonly isUsual: boolean;
}

function spelled(name: string, args: readonly string[]): string | undefined {
  const own = INFIX.test(name) ? [`# ${name} #`] : name.startsWith('IS ') ? [`# ${name}`] : SPELLINGS[name];
  if (!own) return `${name}(${args.join(', ')})`;
  const rest = [...args];
  return own.find((form) => form.split('#').length === args.length + 1)?.replaceAll('#', () => rest.shift()!);
}

function usualArguments(name: string, { parameters }: Signature): readonly string[] {
  const usual = (parameters.match(/(?<=^| )[a-z]+/g) ?? []).map((family) => USUAL[family]);
  return USUAL_ARGUMENTS[name] ?? (parameters.endsWith('...') && name !== 'MAP' ? [...usual, usual.at(-1)!] : usual);
}

/** One argument too many, each shorter list, each value in each place, and one value in every place. */
function variationsOf(name: string, usual: readonly string[]): (readonly string[])[] {
  const paired = (x: string) => VALUES.map((y) => [...usual.slice(0, -2), x, y]);
  return [
    [...usual, usual.at(-1) ?? '1'],
    ...usual.map((_, count) => usual.slice(0, count)),
    ...usual.flatMap((_, place) => VALUES.map((value) => usual.map((arg, index) => (index === place ? value : arg)))),
    ...(usual.length > 1 ? VALUES.map((value) => usual.map(() => value)) : []),
    ...(PAIRED.test(name) ? VALUES.flatMap(paired) : []),
  ];
}

function callsOf(form: Signature, name: string): SampleCall[] {
  const usual = usualArguments(name, form);
  return [usual, ...variationsOf(name, usual)].flatMap((args) => {
    const call = spelled(name, args);
    const expression = form.kind === 'over' ? `${call} OVER (ORDER BY ts)` : call;
    return call
      ? [{ name, expression: expression!, isAggregate: form.kind === 'aggregate', isUsual: args === usual }]
      : [];
  });
}

/** Calls of every signature, right and wrong, and a cast between each pair of types. */
export function sampleCalls(): SampleCall[] {
  const calls = SIGNATURES.filter(({ kind }) => kind !== 'pattern' && kind !== 'table').flatMap((form) =>
    form.names.filter((name) => !NEEDS_A_PLACE.test(name)).flatMap((name) => callsOf(form, name)),
  );
  const casts = VALUES.flatMap((value) =>
    Object.values(COLUMNS).map((type) => ({
      name: 'CAST',
      expression: `CAST(${value} AS ${type})`,
      isAggregate: false,
      isUsual: false,
    })),
  );
  const seen = new Set<string>();
  return [...calls, ...casts].filter(({ expression }) => !seen.has(expression) && seen.add(expression));
}

export function queryOf(...calls: readonly SampleCall[]): string {
  return `SELECT ${calls.map(({ expression }, index) => `${expression} AS c${index}`).join(', ')} FROM samples`;
}
