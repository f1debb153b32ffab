import { CannotEdit } from '../embedding.js';
import type { LanguageName } from '../file-kinds.js';
import { backslashed, unescaped } from '../quoting/parts.js';
import type { Language, Spelling } from './language.js';

const WORD = String.raw`(?<word>[\p{L}\p{N}_$]+|\x60[^\x60\r\n]{1,200}\x60)`;
const CHARACTER = String.raw`'(?:[^'\\\r\n]|\\[^\r\n][0-9a-fA-F]{0,4})'`;
const JVM_JOINING = { operator: ' + ', comments: /\/\/.*|\/\*[^]*?\*\//g };
const JVM_ESCAPES = /\\(?:u+[0-9a-fA-F]{4}|[0-3]?[0-7]{1,2}|\r\n|[^u])/g;
const NO_ESCAPES = /(?!)/g;

function jvmToken(prefix: string): RegExp {
  const string = `(?<prefix>${prefix})(?<quote>"""|")`;
  return new RegExp(String.raw`\s*(?:(?<comment>//.*|/\*)|${string}|${WORD}|${CHARACTER}|[+=!<>]=|\+\+|\S)`, 'uy');
}

/** Inside triple quotes, a tab and a lone quote need no escape. */
function escaped(text: string, quote: string): string {
  return quote.length === 1 ? backslashed(text, quote) : text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`);
}

function raw(text: string, quote: string): string {
  if (text.includes(quote)) throw new CannotEdit(`the new text holds ${quote}, which its raw string cannot hold`);
  return text;
}

const java: Language = {
  token: jvmToken(''),
  joining: JVM_JOINING,
  rulesOf: (_, quote) => ({ backslashes: true, opensLine: quote.length === 3 }),
  spellingOf: ({ quote }) => ({
    escapes: JVM_ESCAPES,
    meaningOf: (escape) => (escape === '\\s' ? ' ' : unescaped(escape)),
    escape: (text) => escaped(text, quote),
  }),
};

const kotlin: Language = {
  token: jvmToken(''),
  nestsComments: true,
  hasMargins: true,
  joining: JVM_JOINING,
  rulesOf: (_, quote) => ({
    backslashes: quote === '"',
    hole: /(\$\{'\$'\})|\$(?:\{|[\p{L}_][\p{L}\p{N}_]*)/uy,
    longClose: true,
  }),
  spellingOf({ quote }): Spelling {
    const meaningOf = (escape: string): string => (escape.startsWith('$') ? '$' : unescaped(escape));
    const dollars = (text: string, dollar: string): string => text.replace(/\$(?=[\p{L}_{])/gu, () => dollar);
    if (quote !== '"')
      return { escapes: /\$\{'\$'\}/g, meaningOf, escape: (text) => dollars(raw(text, quote), "${'$'}") };
    const escapes = /\$\{'\$'\}|\\(?:u[0-9a-fA-F]{4}|[^u0-7])/g;
    return { escapes, meaningOf, escape: (text) => dollars(escaped(text, quote), '\\$') };
  },
};

const scala: Language = {
  token: jvmToken(String.raw`\w{0,20}`),
  nestsComments: true,
  hasMargins: true,
  joining: JVM_JOINING,
  rulesOf: (prefix, quote) => ({
    backslashes: quote === '"' && prefix !== 'raw',
    hole: prefix ? /(\$[$"])|\$(?:\{|[\p{L}_][\p{L}\p{N}_]*)/uy : undefined,
    longClose: true,
  }),
  spellingOf({ prefix, quote }): Spelling {
    // An interpolator reads escapes even in triple quotes.
    const cooked = prefix ? prefix !== 'raw' : quote === '"';
    const patterns = [cooked ? JVM_ESCAPES.source : NO_ESCAPES.source];
    if (prefix) patterns.push(prefix === 'f' ? '\\$[$"]|%%' : '\\$[$"]');
    return {
      escapes: new RegExp(patterns.join('|'), 'g'),
      meaningOf: (escape) => (escape.startsWith('\\') ? unescaped(escape) : escape.slice(1)),
      escape(text) {
        // Scala 2.12 cannot read \" in an interpolated string.
        const quoted = cooked ? escaped(prefix ? raw(text, quote) : text, quote) : raw(text, quote);
        return prefix ? quoted.replace(prefix === 'f' ? /[$%]/g : /\$/g, '$&$&') : quoted;
      },
    };
  },
};

const PYTHON_ESCAPES = /\\(?:u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|x[0-9a-fA-F]{2}|[0-7]{1,3}|\r\n|[\r\n\\'"bfnrt])/g;

const python: Language = {
  token: new RegExp(
    String.raw`(?:\s|\\(?=[\r\n]))*(?:(?<comment>#.*)|(?<prefix>[rRbBuUfF]{0,2})(?<quote>"""|'''|"|')|${WORD}|[+=!<>]=|\S)`,
    'uy',
  ),
  isPython: true,
  joining: { operator: ' ', comments: /#.*/g },
  rulesOf: (prefix) => ({ backslashes: true, hole: /f/i.test(prefix) ? /(\{\{)|\{/y : undefined }),
  spellingOf({ prefix, quote }): Spelling {
    const [isRaw, formats] = [/r/i.test(prefix), /f/i.test(prefix)];
    return {
      escapes: new RegExp((isRaw ? NO_ESCAPES : PYTHON_ESCAPES).source + (formats ? '|\\{\\{|\\}\\}' : ''), 'g'),
      meaningOf: (escape) => (escape.startsWith('\\') ? unescaped(escape) : escape.slice(1)),
      escape(text) {
        const quoted = isRaw ? raw(text, quote) : escaped(text, quote);
        return formats ? quoted.replace(/[{}]/g, '$&$&') : quoted;
      },
    };
  },
};

/** A slash starts a regular expression where no value stands before it. */
const REGULAR_EXPRESSION = String.raw`(?=/)(?<=(?:[(,=:[!&|?{;>]|return)\s{0,40})/(?:[^/\\[\r\n]|\\.|\[(?:[^\]\\\r\n]|\\.){0,200}\]){1,1000}/`;

const javascript: Language = {
  token: new RegExp(
    String.raw`\s*(?:(?<comment>//.*|/\*)|(?<prefix>raw|)(?<quote>["'\x60])|(?<word>[\p{L}\p{N}_$]+)|${REGULAR_EXPRESSION}|[+=!<>]=+|\+\+|\S)`,
    'uy',
  ),
  joining: JVM_JOINING,
  rulesOf: (_, quote) => ({ backslashes: true, hole: quote === '`' ? /\$\{/y : undefined }),
  spellingOf: ({ prefix, quote }) => ({
    escapes: prefix ? NO_ESCAPES : /\\(?:u[0-9a-fA-F]{4}|x[0-9a-fA-F]{2}|\r\n|[^ux])/g,
    meaningOf: unescaped,
    escape: (text) =>
      prefix ? raw(text, quote) : backslashed(text, quote).replaceAll('${', quote === '`' ? '\\${' : '${'),
  }),
};

export const LANGUAGES: Readonly<Record<LanguageName, Language>> = { java, kotlin, scala, python, javascript };
