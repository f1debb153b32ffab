import { withNullable } from '../../../analysis/types/families.js';
import { unsupported } from '../placing.js';
import { literalOf, numberOfLiteral, textOfLiteral, type Scalar } from '../scalar.js';
import { constantNumber, constantText } from './constant-arguments.js';
import type { CodeSite, SqlFunction } from './entry.js';
import { translateRegex, type TranslatedRegex } from './java-regex.js';
import { quoted } from './quoted.js';

function regexOf(pattern: Scalar | undefined): TranslatedRegex {
  return translateRegex(constantText(pattern, 'A regular expression'));
}

function refuseNestedGroup(): never {
  return unsupported('A group inside a repeated group cannot be extracted', 'write (?:…) for the inner group');
}

function regexConstant(site: CodeSite, source: string, flags = 'u'): string {
  return site.constant('pattern', `new RegExp(${quoted(source)}, "${flags}")`);
}

/** Flink hands the pattern to Java nearly as it stands. What it would read in a way of its own is refused. */
function similarRegex(pattern: Scalar | undefined): string {
  const text = constantText(pattern, 'The pattern of SIMILAR TO');
  const odd = /[\\^$.[\]]/.exec(text.replace(/\[\^?[\p{L}\p{N} ,-]+\]/gu, ''))?.[0];
  if (odd) unsupported(`${odd} in this place of a SIMILAR TO pattern is not supported`, 'use REGEXP');
  return `^(?:${translateRegex(text.replaceAll('_', '.').replaceAll('%', '[\\s\\S]*')).source})$`;
}

function likeCode(site: CodeSite, text: string, ...pattern: string[]): string {
  const [, ...given] = site.call.args;
  const literal = given.length === 1 ? textOfLiteral(given[0]) : undefined;
  const [, before, part, after] = /^(%?)([^%_]+)(%?)$/.exec(literal ?? '') ?? [];
  if (part !== undefined && (before || after)) {
    const method = before && after ? 'includes' : before ? 'endsWith' : 'startsWith';
    return `${site.receiver(text, 0)}.${method}(${quoted(part)})`;
  }
  const steps = site.run('compileLike', ...pattern);
  const constant = given.every((arg) => textOfLiteral(arg) !== undefined);
  return site.run('matchesLike', text, constant ? site.constant('like', steps) : steps);
}

export const PATTERNS: readonly SqlFunction[] = [
  {
    names: ['LIKE'],
    usage: 's [NOT] LIKE pattern [ESCAPE c]',
    doc: '`%` is any text, and `_` one character. A backslash needs an ESCAPE clause.',
    examples: [
      "s LIKE 'a%'",
      "s LIKE '%c'",
      "s NOT LIKE '%b%'",
      "s LIKE '_b%'",
      "s LIKE '%a%_c%'",
      "s LIKE '___'",
      "s LIKE '%!%%' ESCAPE '!'",
      "s LIKE t || '%'",
    ],
    takes: 'text text text?',
    lower(call, _, pattern, escape?: Scalar) {
      if (!escape && textOfLiteral(pattern)?.includes('\\'))
        unsupported(
          "Flink's versions read a backslash in LIKE differently",
          "name another escape character: ESCAPE '!'",
        );
      return textOfLiteral(escape) === '' ? unsupported('An empty ESCAPE is not supported') : call.returns();
    },
    code: likeCode,
  },
  {
    names: ['SIMILAR'],
    usage: 's [NOT] SIMILAR TO pattern',
    doc: 'As LIKE, with `|`, `*`, `+`, `?`, `{m,n}`, groups, and classes of letters, digits and commas.',
    examples: [
      "s SIMILAR TO '(a|B)%'",
      "n NOT SIMILAR TO '[0-9]+(_[0-9]{1,2})?'",
      "s SIMILAR TO '[^a-z]%|abc'",
      "n SIMILAR TO '[1,4][0-9,]%'",
    ],
    takes: 'text text',
    lower(call, _, pattern) {
      similarRegex(pattern);
      return call.returns();
    },
    code: (site, text) => `${regexConstant(site, similarRegex(site.call.args[1]))}.test(${text})`,
  },
  {
    names: ['REGEXP'],
    usage: 'REGEXP(s, regex)',
    doc: 'Whether any part of `s` matches.',
    examples: [
      "REGEXP(s, '^[a-c]+$')",
      "REGEXP(s, '(?i)HELLO\\s\\w')",
      "REGEXP(s, '\\bb')",
      "REGEXP(s, 'a.b')",
      "REGEXP(s, '\\p{Lu}|\\Q%_\\E')",
      "REGEXP(s, '')",
    ],
    takes: 'text text',
    lower(call, _, pattern) {
      regexOf(pattern);
      return call.returns();
    },
    code(site, text) {
      const pattern = site.call.args[1];
      // Flink says that the empty pattern matches nothing.
      const source = textOfLiteral(pattern) === '' ? '[]' : regexOf(pattern).source;
      return `${regexConstant(site, source)}.test(${text})`;
    },
  },
  {
    names: ['REGEXP_EXTRACT'],
    usage: 'REGEXP_EXTRACT(s, regex[, group])',
    doc: 'A group of the first match, by default the whole of it. NULL if there is none.',
    examples: [
      "REGEXP_EXTRACT(s, '(\\w+)\\W+(\\w+)', 2)",
      "REGEXP_EXTRACT(n, '[+-]?\\d+')",
      "REGEXP_EXTRACT(s, '(x)?(?<rest>\\S{2,}?)', 2)",
      "REGEXP_EXTRACT(s, '(.)(.)', ti)",
    ],
    takes: 'text text int?',
    lower(call, _, pattern, group?: Scalar) {
      if (regexOf(pattern).repeatsNestedGroup && group && numberOfLiteral(group) !== 0) refuseNestedGroup();
      return call.returns();
    },
    code(site, text, _, group = '0') {
      return { orNull: site.run('regexpGroup', text, regexConstant(site, regexOf(site.call.args[1]).source), group) };
    },
  },
  {
    names: ['REGEXP_REPLACE'],
    usage: 'REGEXP_REPLACE(s, regex, replacement)',
    doc: 'Replaces every match. As in Flink, `$1` in the replacement is plain text.',
    examples: [
      "REGEXP_REPLACE(s, '\\s+', '_')",
      "REGEXP_REPLACE(s, '([^a-z\\d-])', '$1')",
      "REGEXP_REPLACE(n, '0*$', t)",
    ],
    takes: 'text text text',
    lower(call, _, pattern) {
      regexOf(pattern);
      return call.returns();
    },
    code(site, text, _, replacement) {
      return site.run('regexpReplace', text, regexConstant(site, regexOf(site.call.args[1]).source, 'gu'), replacement);
    },
  },
  {
    names: ['REGEXP_COUNT'],
    usage: 'REGEXP_COUNT(s, regex)',
    doc: 'The number of matches.',
    examples: ["REGEXP_COUNT(s, '[a-c]')"],
    takes: 'text text',
    lower(call, _, pattern) {
      regexOf(pattern);
      return call.returns();
    },
    code(site, text) {
      const pattern = regexConstant(site, regexOf(site.call.args[1]).source, 'gu');
      return `${site.receiver(text, 0)}.match(${pattern})?.length ?? 0`;
    },
  },
  {
    names: ['REGEXP_SUBSTR'],
    usage: 'REGEXP_SUBSTR(s, regex)',
    doc: 'The first match, or NULL.',
    examples: ["REGEXP_SUBSTR(s, '[a-c]+')"],
    takes: 'text text',
    lower: (call, text, pattern) => call.apply('REGEXP_EXTRACT', text, pattern),
  },
  {
    names: ['REGEXP_EXTRACT_ALL'],
    usage: 'REGEXP_EXTRACT_ALL(s, regex[, group])',
    doc: 'An array of a group of each match, by default the first group. NULL if the pattern has no such group.',
    examples: [
      "REGEXP_EXTRACT_ALL(s, '(\\w)(\\w)?')",
      "REGEXP_EXTRACT_ALL(s, '(\\w)(\\w)?', 2)",
      "REGEXP_EXTRACT_ALL(n, '\\d+', 0)",
      "REGEXP_EXTRACT_ALL(n, '\\d+')",
    ],
    takes: 'text text int?',
    lower(call, _, pattern, group?: Scalar) {
      const { groups, repeatsNestedGroup } = regexOf(pattern);
      const index = group ? constantNumber(group, 'The group') : 1;
      if (repeatsNestedGroup && index !== 0) refuseNestedGroup();
      return index < 0 || index > groups ? literalOf(null, call.type) : call.returns();
    },
    code: (site, text, _, group = '1') =>
      site.run('regexpGroups', text, regexConstant(site, regexOf(site.call.args[1]).source, 'gu'), group),
  },
  {
    names: ['STR_TO_MAP'],
    usage: 'STR_TO_MAP(s[, between, within])',
    doc: "Splits into pairs and then into keys and values, by default at ',' and '='. Both are regular expressions.",
    examples: ['STR_TO_MAP(s)', "STR_TO_MAP(s, '[ ,]', 'b')['a']"],
    takes: 'text text? text?',
    lower(call, _, ...separators) {
      for (const { source, groups } of separators.map(regexOf)) {
        if (groups > 0 || new RegExp(source, 'u').test('')) unsupported('A separator may not be empty or hold a group');
      }
      return call.returns();
    },
    code(site, text) {
      const [between = ',', within = '='] = site.call.args.slice(1).map((separator) => regexOf(separator).source);
      const map = site.run('textToMap', text, regexConstant(site, between), regexConstant(site, within));
      return `${map}${site.ts(` as ${site.heldType(withNullable(site.call.type, false))}`)}`;
    },
  },
];
