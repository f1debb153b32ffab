import { INT } from '../../../analysis/types/families.js';
import { numberOfLiteral } from '../scalar.js';
import type { SqlFunction } from './entry.js';

export const TEXT: readonly SqlFunction[] = [
  {
    names: ['||', 'CONCAT'],
    usage: 'a || b, CONCAT(a, b, …)',
    doc: 'NULL if any part is.',
    examples: ["s || '!'", "'a' || 'bc'", "CAST(s AS VARCHAR(3)) || 'x'", "CONCAT(s, '-', t)", "CONCAT('a', 'b')"],
    takes: 'text...',
    code: (_, ...parts) => parts.join(' + '),
  },
  {
    names: ['CONCAT_WS'],
    usage: 'CONCAT_WS(separator, a, b, …)',
    doc: 'Skips the parts that are NULL.',
    examples: ["CONCAT_WS('-', s, t)", "CONCAT_WS(t, 'a', s, 'b')", "CONCAT_WS('-', 'a', 'b')"],
    takes: 'text...',
    takesNulls: true,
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
    takes: 'text',
    code: (site, text) => site.run('characterCount', text),
  },
  {
    names: ['UPPER', 'LOWER'],
    usage: 'UPPER(s), LOWER(s)',
    doc: "By Unicode's rules, in no particular language.",
    examples: ['UPPER(s)', 'LOWER(s)'],
    takes: 'text',
    code: (site, text) => `${site.receiver(text, 0)}.${site.call.name === 'UPPER' ? 'toUpperCase' : 'toLowerCase'}()`,
  },
  {
    names: ['INITCAP'],
    usage: 'INITCAP(s)',
    doc: 'Capitalises each run of ASCII letters and digits.',
    examples: ['INITCAP(s)'],
    takes: 'text',
    code: (site, text) => site.run('capitalizeWords', text),
  },
  {
    names: ['SUBSTRING', 'SUBSTR'],
    usage: 'SUBSTRING(s FROM start [FOR length]), SUBSTR(s, start[, length])',
    doc: 'Counts from 1, or from the end if `start` is negative. NULL if `length` is negative.',
    examples: ['SUBSTRING(s FROM 2 FOR 2)', 'SUBSTRING(s, ti)', 'SUBSTR(s, -2, ti)', "SUBSTR('hello', j, 3)"],
    takes: 'text int int?',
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
    takes: 'text int',
    code: (site, text, length) =>
      site.call.name === 'LEFT' ? site.run('substringOf', text, 1, length) : site.run('rightOfText', text, length),
  },
  {
    names: ['TRIM'],
    usage: 'TRIM([BOTH | LEADING | TRAILING] [characters FROM] s)',
    doc: 'Removes spaces, or any of the characters.',
    examples: ['TRIM(s)', "TRIM(LEADING 'a' FROM s)", 'TRIM(TRAILING FROM s)', 'TRIM(BOTH t FROM s)'],
    takes: 'text text?',
    code(site, first, second?: string) {
      return site.run('trimCharacters', second ?? first, second ? first : '" "', `"${site.call.words[0] ?? 'BOTH'}"`);
    },
  },
  {
    names: ['LTRIM', 'RTRIM'],
    usage: 'LTRIM(s[, characters]), RTRIM(s[, characters])',
    doc: 'The same at one end.',
    examples: ['LTRIM(s)', 'RTRIM(s)', "RTRIM(s, 'cb')"],
    takes: 'text text?',
    code: (site, text, characters = '" "') =>
      site.run('trimCharacters', text, characters, site.call.name === 'LTRIM' ? '"LEADING"' : '"TRAILING"'),
  },
  {
    names: ['BTRIM'],
    usage: 'BTRIM(s[, characters])',
    doc: 'The same at both ends.',
    examples: ['BTRIM(s)', "BTRIM(s, 'ac')"],
    takes: 'text text?',
    code: (site, text, characters = '" "') => site.run('trimCharacters', text, characters, '"BOTH"'),
  },
  {
    names: ['LPAD', 'RPAD'],
    usage: 'LPAD(s, length, padding), RPAD(s, length, padding)',
    doc: 'Pads or cuts to the length. NULL if it is negative, or the padding is empty.',
    examples: ["LPAD(s, 5, '0')", 'RPAD(s, ti, t)', 'LPAD(t, ti, s)'],
    takes: 'text int text',
    code: (site, ...args) => ({
      orNull: site.run('padText', ...args, site.call.name === 'LPAD' ? '"LEFT"' : '"RIGHT"'),
    }),
  },
  {
    names: ['REPLACE'],
    usage: 'REPLACE(s, search, replacement)',
    doc: 'Replaces every occurrence.',
    examples: ["REPLACE(s, 'b', '$&')", "REPLACE(s, t, '-')"],
    takes: 'text text text',
    code: (site, ...args) => site.run('replaceText', ...args),
  },
  {
    names: ['TRANSLATE'],
    usage: 'TRANSLATE(s, from, to)',
    doc: 'Replaces each character of `from` by the one at its place in `to`, or removes it if there is none.',
    examples: ["TRANSLATE(s, 'aba😀,', 'x😀')", 'TRANSLATE(s, t, n)'],
    takes: 'text text text',
    takesNulls: true,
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
    takes: 'text text int int?',
    code: (site, ...args) => site.run('overlayText', ...args),
  },
  {
    names: ['REPEAT'],
    usage: 'REPEAT(s, count)',
    doc: 'Empty if `count` is not positive.',
    examples: ['REPEAT(t, ti)'],
    takes: 'text int',
    code: (site, ...args) => site.run('repeatText', ...args),
  },
  {
    names: ['REVERSE'],
    usage: 'REVERSE(s)',
    doc: 'Reverses the characters.',
    examples: ['REVERSE(s)'],
    takes: 'text',
    code: (site, text) => site.run('reverseText', text),
  },
];
