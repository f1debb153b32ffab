import type { Problem } from '../../source/diagnostic.js';
import { timeUnitOf, TIME_UNITS, wordSet } from '../keywords.js';
import type { Call, Expression } from '../tree/index.js';
import type { SlipLog } from './slip-log.js';

interface Form {
  /** Matches the call's keywords, with `_` for each expression, and without its commas. */
  readonly shape: RegExp;
  readonly usage: string;
}

const forms = (names: string, shape: RegExp, usage: string): [string, Form][] =>
  names.split(' ').map((name) => [name, { shape, usage: usage.replaceAll('@', name) }]);

/** Flink's grammar fixes the arguments of these. */
const FORMS: ReadonlyMap<string, Form> = new Map([
  ...forms('EXTRACT', /^[A-Z]\w* FROM _$/, '@(HOUR FROM time)'),
  ...forms('TIMESTAMPADD', /^[A-Z]\w* _ _$/, '@(HOUR, count, time)'),
  ...forms('TIMESTAMPDIFF', /^[A-Z]\w* _ _$/, '@(HOUR, earlier, later)'),
  ...forms('SUBSTRING', /^_ (?:FROM )?_(?: (?:FOR )?_)?$/, '@(text FROM start [FOR length]), or with commas'),
  ...forms('OVERLAY', /^_ PLACING _ FROM _(?: FOR _)?$/, '@(text PLACING part FROM start [FOR length])'),
  ...forms('POSITION', /^_ IN _(?: FROM _)?$/, '@(part IN text)'),
  ...forms(
    'TRIM',
    /^(?:_ FROM |(?:BOTH|LEADING|TRAILING) (?:(?:_ )?FROM )?)?_$/,
    '@(text) or @(BOTH characters FROM text)',
  ),
  ...forms('FLOOR CEIL CEILING', /^_(?: TO \w+)?$/, '@(number) or @(time TO HOUR)'),
  ...forms('JSON_OBJECT JSON_OBJECTAGG', /^(?!_(?: _|$))/, "@('key' VALUE value)"),
  ...forms('JSON_VALUE JSON_QUERY JSON_EXISTS', /^_ (?:[A-Z]\w* )*_/, "@(json, '$.path')"),
  ...forms('UNNEST', /^_/, '@(collection)'),
]);

const TAKE_A_UNIT = wordSet('EXTRACT TIMESTAMPADD TIMESTAMPDIFF');
const OTHER_UNITS = /^(?:SQL_TSI_\w+|FRAC_SECOND|EPOCH|ISOYEAR|(?:ISO)?DOW|DOY|DAYOF(?:WEEK|YEAR))$/;

/** Other dialects give these a bare unit or type. Back quotes would make it a column. */
const FOREIGN_WITH_KEYWORDS = /^(?:(?:DATE|TIME|DATETIME)_?(?:ADD|DIFF|PART|TRUNC)|TIMESTAMP_(?:DIFF|TRUNC)|CONVERT)$/;

export function logCallSlips(call: Call, log: SlipLog): void {
  const { key, name, args } = call;
  // In back quotes, the name is that of an ordinary function. A placeholder may hold several arguments.
  if (!key || name.parts[0].form !== 'plain' || args.some(isPlaceholder)) return;
  if (FOREIGN_WITH_KEYWORDS.test(key))
    for (const arg of args) if (arg.kind === 'name') log.setStanding(arg, 'accepted');
  const problem = wrongForm(call) ?? wrongUnit(call) ?? wrongBrackets(call) ?? starAmongOthers(call);
  if (problem) log.add(problem);
}

function isPlaceholder(arg: Expression): boolean {
  return arg.kind === 'name' && arg.parts[0].form === 'placeholder';
}

function wrongForm({ key, name, args }: Call): Problem | undefined {
  const form = FORMS.get(key);
  if (!form) return undefined;
  // Since 2.0 a unit may stand in back quotes.
  const words = args.map((arg, index) =>
    arg.kind === 'keyword' ? arg.word : !index && TAKE_A_UNIT.has(key) && arg.kind === 'name' ? 'UNIT' : '_',
  );
  if (form.shape.test(words.join(' '))) return undefined;
  return { span: name, message: `${key} does not take these arguments`, fix: `write ${form.usage}` };
}

function wrongUnit({ key, args: [first] }: Call): Problem | undefined {
  if (!TAKE_A_UNIT.has(key) || first?.kind !== 'keyword') return undefined;
  if (TIME_UNITS.has(first.word) || OTHER_UNITS.test(first.word)) return undefined;
  const { start, end, word } = first;
  const text = timeUnitOf(word);
  return text
    ? {
        span: first,
        message: `${key} takes its unit in the singular`,
        fix: `write ${text}`,
        edits: [{ start, end, text }],
      }
    : { span: first, message: `${word} is not a unit of time`, fix: `write ${FORMS.get(key)?.usage}` };
}

function wrongBrackets({ key, name }: Call): Problem | undefined {
  if (key !== 'ARRAY' && key !== 'MAP') return undefined;
  return { span: name, message: `${key} takes its items in square brackets`, fix: `write ${key}[…]` };
}

function starAmongOthers({ key, args }: Call): Problem | undefined {
  const star = args.length > 1 && args.find((arg) => arg.kind === 'star' && !arg.qualifier.length);
  return star ? { span: star, message: `* must be the only argument of ${key}` } : undefined;
}
