import { INT, isText, STRING, withNullable } from '../../../analysis/types/families.js';
import { MAX_LENGTH, type SqlType } from '../../../analysis/types/sql-type.js';
import { numberOfLiteral, type Scalar } from '../scalar.js';
import type { SqlFunction } from './entry.js';

const NULLABLE_STRING = withNullable(STRING, true);

function lengthOf({ type }: Scalar): number {
  return isText(type) ? type.length : 0;
}

function varchar(length: number, nullable = false): SqlType {
  return { kind: 'VARCHAR', length: Math.min(length, MAX_LENGTH), nullable };
}

export const TEXT: readonly SqlFunction[] = [
  {
    names: ['||', 'CONCAT'],
    usage: 'a || b, CONCAT(a, b, …)',
    doc: 'NULL if any part is.',
    examples: ["s || '!'", "'a' || 'bc'", "CAST(s AS VARCHAR(3)) || 'x'", "CONCAT(s, '-', t)", "CONCAT('a', 'b')"],
    parameters: 'text...',
    type(call, ...args) {
      if (call.name === 'CONCAT') return call.returns(STRING);
      const length = args.reduce((sum, arg) => sum + lengthOf(arg), 0);
      const fixed = args.every((arg) => arg.type.kind === 'CHAR');
      return call.returns(fixed ? { kind: 'CHAR', length, nullable: false } : varchar(length));
    },
    code: (_, ...parts) => parts.join(' + '),
  },
  {
    names: ['CONCAT_WS'],
    usage: 'CONCAT_WS(separator, a, b, …)',
    doc: 'Skips the parts that are NULL.',
    examples: ["CONCAT_WS('-', s, t)", "CONCAT_WS(t, 'a', s, 'b')", "CONCAT_WS('-', 'a', 'b')"],
    parameters: 'text...',
    takesNulls: true,
    type: (call, ...args) =>
      call.returns(
        withNullable(
          STRING,
          args.some((arg) => arg.type.nullable),
        ),
      ),
    code(site, separator, ...parts) {
      if (site.call.type.nullable) return { orNull: site.run('joinTexts', separator, `[${parts.join(', ')}]`) };
      return `[${parts.join(', ')}].join(${separator})`;
    },
  },
  {
    names: ['CHAR_LENGTH', 'CHARACTER_LENGTH'],
    usage: 'CHAR_LENGTH(s)',
    doc: 'Counts characters, not bytes.',
    examples: ['CHAR_LENGTH(s)', 'CHARACTER_LENGTH(t)'],
    parameters: 'text',
    type: (call) => call.returns(INT),
    code: (site, text) => site.run('characterCount', text),
  },
  {
    names: ['UPPER', 'LOWER'],
    usage: 'UPPER(s), LOWER(s)',
    doc: "By Unicode's rules, in no particular language.",
    examples: ['UPPER(s)', 'LOWER(s)'],
    parameters: 'text',
    type: (call, text) => call.returns(text.type),
    code: (site, text) => `${site.receiver(text, 0)}.${site.call.name === 'UPPER' ? 'toUpperCase' : 'toLowerCase'}()`,
  },
  {
    names: ['INITCAP'],
    usage: 'INITCAP(s)',
    doc: 'Capitalises each run of ASCII letters and digits.',
    examples: ['INITCAP(s)'],
    parameters: 'text',
    type: (call, text) => call.returns(text.type),
    code: (site, text) => site.run('capitalizeWords', text),
  },
  {
    names: ['SUBSTRING', 'SUBSTR'],
    usage: 'SUBSTRING(s FROM start [FOR length]), SUBSTR(s, start[, length])',
    doc: 'Counts from 1, or from the end if `start` is negative. NULL if `length` is negative.',
    examples: ['SUBSTRING(s FROM 2 FOR 2)', 'SUBSTRING(s, ti)', 'SUBSTR(s, -2, ti)', "SUBSTR('hello', j, 3)"],
    parameters: 'text int int?',
    type: (call, text) => call.returns(varchar(lengthOf(text), true)),
    code(site, text, start, length?: string) {
      if (length === undefined) return site.run('substringOf', text, start);
      if ((numberOfLiteral(site.call.args[2]) ?? -1) >= 0) return site.run('substringOf', text, start, length);
      const [first, again] = site.reuse(length, INT);
      return { orNull: `${first} < 0 ? null : ${site.run('substringOf', text, start, again)}` };
    },
  },
  {
    names: ['LEFT', 'RIGHT'],
    usage: 'LEFT(s, length), RIGHT(s, length)',
    doc: 'The first or the last characters.',
    examples: ['LEFT(s, 2)', 'LEFT(s, ti)', 'RIGHT(s, ti)'],
    parameters: 'text int',
    type: (call, text) => call.returns(varchar(lengthOf(text), true)),
    code: (site, text, length) =>
      site.call.name === 'LEFT' ? site.run('substringOf', text, 1, length) : site.run('rightOfText', text, length),
  },
  {
    names: ['TRIM'],
    usage: 'TRIM([BOTH | LEADING | TRAILING] [characters FROM] s)',
    doc: 'Removes spaces, or any of the characters.',
    examples: ['TRIM(s)', "TRIM(LEADING 'a' FROM s)", 'TRIM(TRAILING FROM s)', 'TRIM(BOTH t FROM s)'],
    parameters: 'text text?',
    type: (call, first, second?: Scalar) => call.returns(varchar(lengthOf(second ?? first))),
    code(site, first, second?: string) {
      return site.run('trimCharacters', second ?? first, second ? first : '" "', `"${site.call.words[0] ?? 'BOTH'}"`);
    },
  },
  {
    names: ['LTRIM', 'RTRIM'],
    usage: 'LTRIM(s[, characters]), RTRIM(s[, characters])',
    doc: 'The same at one end.',
    examples: ['LTRIM(s)', 'RTRIM(s)', "RTRIM(s, 'cb')"],
    parameters: 'text text?',
    type: (call, text) => call.returns(varchar(lengthOf(text))),
    code: (site, text, characters = '" "') =>
      site.run('trimCharacters', text, characters, site.call.name === 'LTRIM' ? '"LEADING"' : '"TRAILING"'),
  },
  {
    names: ['BTRIM'],
    usage: 'BTRIM(s[, characters])',
    doc: 'The same at both ends.',
    examples: ['BTRIM(s)', "BTRIM(s, 'ac')"],
    parameters: 'text text?',
    since: '2.0',
    type: (call) => call.returns(STRING),
    code: (site, text, characters = '" "') => site.run('trimCharacters', text, characters, '"BOTH"'),
  },
  {
    names: ['LPAD', 'RPAD'],
    usage: 'LPAD(s, length, padding), RPAD(s, length, padding)',
    doc: 'Pads or cuts to the length. NULL if it is negative, or the padding is empty.',
    examples: ["LPAD(s, 5, '0')", 'RPAD(s, ti, t)', 'LPAD(t, ti, s)'],
    parameters: 'text int text',
    type: (call) => call.returns(NULLABLE_STRING),
    code: (site, ...args) => ({
      orNull: site.run('padText', ...args, site.call.name === 'LPAD' ? '"LEFT"' : '"RIGHT"'),
    }),
  },
  {
    names: ['REPLACE'],
    usage: 'REPLACE(s, search, replacement)',
    doc: 'Replaces every occurrence.',
    examples: ["REPLACE(s, 'b', '$&')", "REPLACE(s, t, '-')"],
    parameters: 'text text text',
    type: (call) => call.returns(STRING),
    code: (site, ...args) => site.run('replaceText', ...args),
  },
  {
    names: ['TRANSLATE'],
    usage: 'TRANSLATE(s, from, to)',
    doc: 'Replaces each character of `from` by the one at its place in `to`, or removes it if there is none.',
    examples: ["TRANSLATE(s, 'aba😀,', 'x😀')", 'TRANSLATE(s, t, n)'],
    parameters: 'text text text',
    since: '2.0',
    takesNulls: true,
    type: (call, text) => call.returns(withNullable(STRING, text.type.nullable)),
    code(site, ...args) {
      const translated = site.run('translateText', ...args);
      return site.call.type.nullable ? { orNull: translated } : `${translated} ?? ""`;
    },
  },
  {
    names: ['OVERLAY'],
    usage: 'OVERLAY(s PLACING other FROM start [FOR length])',
    doc: 'Replaces a part by its place.',
    examples: ["OVERLAY(s PLACING '**' FROM 2)", 'OVERLAY(s PLACING t FROM ti FOR 1)'],
    parameters: 'text text int int?',
    type: (call, text, other) => call.returns(varchar(lengthOf(text) + lengthOf(other))),
    code: (site, ...args) => site.run('overlayText', ...args),
  },
  {
    names: ['REPEAT'],
    usage: 'REPEAT(s, count)',
    doc: 'Empty if `count` is not positive.',
    examples: ['REPEAT(t, ti)'],
    parameters: 'text int',
    type: (call) => call.returns(STRING),
    code: (site, ...args) => site.run('repeatText', ...args),
  },
  {
    names: ['REVERSE'],
    usage: 'REVERSE(s)',
    doc: 'Reverses the characters.',
    examples: ['REVERSE(s)'],
    parameters: 'text',
    type: (call) => call.returns(NULLABLE_STRING),
    code: (site, text) => site.run('reverseText', text),
  },
];
