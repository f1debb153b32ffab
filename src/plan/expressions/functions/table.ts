import { closest, distance } from 'fastest-levenshtein';
import { ARITHMETIC } from './arithmetic.js';
import { ARRAYS } from './arrays.js';
import { CHANCE } from './chance.js';
import { CLOCK } from './clock.js';
import { COLLECTIONS } from './collections.js';
import { COMPARISON } from './comparison.js';
import { CONDITIONAL } from './conditional.js';
import { ENCODINGS } from './encodings.js';
import type { FunctionArea, SqlFunction } from './entry.js';
import { JSON_FUNCTIONS } from './json.js';
import { JSON_BUILDERS } from './json-builders.js';
import { LOGIC } from './logic.js';
import { MATH } from './math.js';
import { PATTERNS } from './patterns.js';
import { TEXT } from './text.js';
import { TEXT_SEARCH } from './text-search.js';
import { TIME_CONVERSIONS } from './time-conversions.js';
import { TIME_FIELDS } from './time-fields.js';
import { URLS } from './urls.js';

/** Every operator and scalar function that generated code runs, in the order of docs/functions.md. */
export const FUNCTION_AREAS: readonly FunctionArea[] = [
  { title: 'Comparison', functions: COMPARISON },
  { title: 'Logic', functions: LOGIC },
  { title: 'Conditionals', functions: CONDITIONAL },
  { title: 'Arithmetic', functions: ARITHMETIC },
  { title: 'Mathematics', functions: MATH },
  { title: 'Strings', functions: [...TEXT, ...TEXT_SEARCH] },
  { title: 'Patterns', functions: PATTERNS },
  { title: 'Encodings and JSON', functions: [...ENCODINGS, ...URLS, ...JSON_FUNCTIONS, ...JSON_BUILDERS] },
  { title: 'Dates and times', functions: [...TIME_FIELDS, ...TIME_CONVERSIONS] },
  { title: 'The clock', functions: CLOCK },
  { title: 'Chance', functions: CHANCE },
  { title: 'Rows, arrays and maps', functions: [...COLLECTIONS, ...ARRAYS] },
];

const BY_NAME = new Map(
  FUNCTION_AREAS.flatMap((area) => area.functions).flatMap((entry) =>
    entry.names.map((name) => [name, entry] as const),
  ),
);

export function findFunction(name: string): SqlFunction | undefined {
  return BY_NAME.get(name);
}

/** The function that this name may be a slip for. */
export function suggestFunction(name: string): string | undefined {
  if (name.length < 5 || name.length > 40) return undefined;
  const nearest = closest(name, [...BY_NAME.keys()]);
  return distance(name, nearest) === 1 ? nearest : undefined;
}
