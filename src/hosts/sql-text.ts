import type { Span } from '../source/span.js';

const OPENER = /\$\{[^{}\r\n]{0,500}\}|--|(?<![:/])\/\/|\/\*|\{#|\{%|\{\{|'|`/g;
const CLOSERS: Readonly<Record<string, string>> = {
  '/*': '*/',
  '{#': '#}',
  '{%': '%}',
  '{{': '}}',
  "'": "'",
  '`': '`',
};
const LINE_END = /[\r\n]|$/g;

export interface Outline {
  /** Of the same length as the SQL, with comments and the insides of quotes turned to spaces. */
  readonly bare: string;
  /** The same, with only the comments turned to spaces. */
  readonly uncommented: string;
  /** Whether every quote, comment and template tag ends. */
  readonly closed: boolean;
}

export function outlineOf(sql: string): Outline {
  let [bare, uncommented, offset] = ['', '', 0];
  const unclosed = new Set<string>();
  OPENER.lastIndex = 0;
  for (let match = OPENER.exec(sql); match; match = OPENER.exec(sql)) {
    const [opener] = match;
    if (opener.startsWith('$')) continue;
    const end = unclosed.has(opener) ? -1 : endOf(sql, opener, OPENER.lastIndex);
    if (end < 0) unclosed.add(opener);
    if (end < 0) continue;
    const [before, whole] = [sql.slice(offset, match.index), sql.slice(match.index, end)];
    const isQuote = opener.length === 1;
    const isComment = !isQuote && opener !== '{{' && opener !== '{%';
    const blank = ' '.repeat(whole.length);
    bare += before + (isQuote ? opener + blank.slice(2) + opener : isComment ? blank : whole);
    uncommented += before + (isComment ? blank : whole);
    OPENER.lastIndex = offset = end;
  }
  const rest = sql.slice(offset);
  return { bare: bare + rest, uncommented: uncommented + rest, closed: unclosed.size === 0 };
}

function endOf(sql: string, opener: string, from: number): number {
  const closer = CLOSERS[opener];
  if (closer === undefined) {
    LINE_END.lastIndex = from;
    return LINE_END.exec(sql)?.index ?? sql.length;
  }
  const found = sql.indexOf(closer, from);
  return found < 0 ? -1 : found + closer.length;
}

const LEAD = String.raw`^[\s(;]*(?:(?:\{\{[^}]*\}\}|\{%[^%]*%\}|\$\{[^}]*\})[\s(;]*){0,20}`;
const QUERY = new RegExp(String.raw`${LEAD}(?:SELECT\b|WITH\s+\S+\s*(?:AS\b|\())`, 'i');
const STATEMENT = new RegExp(
  LEAD +
    String.raw`(?:INSERT\s+(?:INTO|OVERWRITE)\s|USE\s+(?:CATALOG\s+)?\S+\s*(?:;|$)|(?:RE)?SET\s+(?:'|[\w.-]+\s*=)` +
    String.raw`|(?:CREATE|DROP|ALTER|REPLACE)\s+(?:(?:OR|REPLACE|TEMPORARY|SYSTEM|MATERIALIZED)\s+){0,4}(?:TABLE|VIEW|FUNCTION|CATALOG|DATABASE)\s` +
    String.raw`|(?:EXECUTE|BEGIN)\s+STATEMENT\s+SET\b|ADD\s+JAR\s|LOAD\s+MODULE\s` +
    String.raw`|(?:EXPLAIN|EXECUTE)\s+(?:[\w,]+\s+){0,4}(?:SELECT|INSERT|WITH)\b)`,
  'i',
);

/** Whether an outline starts as a statement does. */
export function startsLikeSql(bare: string): boolean {
  return STATEMENT.test(bare) || (QUERY.test(bare) && /\bFROM\b/i.test(bare));
}

export interface WindowCall extends Span {
  readonly name: string;
  readonly afterGroupBy: boolean;
}

/** In raw host text, `\n` may be an escape that touches the word after it. */
const LANDMARK = /(?:\b|(?<=\\[nrt]))(?:(TUMBLE|HOP|SESSION)\s*\(|(GROUP(?:\s|\\[nrt])+BY\b)|SELECT\b|FROM\b)|;/gi;
const TVF_BEFORE = /(?:\bTABLE\s*\(|\b(?:FROM|JOIN|WINDOW|TABLE|INTO|EXISTS|REFERENCES)|\.)\s*$/i;
const TVF_ARGUMENTS = /^\s*(?:TABLE\s|\(\s*SELECT\b|\w+\s*=>|\))/i;
const INTERVAL_ARGUMENT = /^[^,;]*,[^,;)]*\bINTERVAL\b/i;

/** What looks like a group window, in text that no parser has accepted. */
export function groupWindowCalls(text: string): WindowCall[] {
  const calls: WindowCall[] = [];
  let groupBy = -Infinity;
  for (const { 0: whole, 1: name, 2: isGroupBy, index } of text.matchAll(LANDMARK)) {
    if (name === undefined) {
      // The FROM of EXTRACT or TRIM ends no GROUP BY.
      if (isGroupBy) groupBy = index;
      else if (!/^FROM/i.test(whole)) groupBy = -Infinity;
      continue;
    }
    const [before, after] = [text.slice(Math.max(0, index - 80), index), text.slice(index + whole.length, index + 300)];
    if (TVF_BEFORE.test(before) || TVF_ARGUMENTS.test(after)) continue;
    const afterGroupBy = index - groupBy < 2000;
    if (afterGroupBy || INTERVAL_ARGUMENT.test(after))
      calls.push({ start: index, end: index + name.length, name: name.toUpperCase(), afterGroupBy });
  }
  return calls;
}

/** Escapes, quotes or a comment may stand between the name and its parenthesis. */
const RAW_CALL = /(?:tumble|hop|session)(?:\s|\\[nrt]|["'`+,|]){0,200}(?:\(|\/[*/]|--|#)/i;
/** What joins two literals, which an editor may have cut in the middle of a word. */
const JOINT = /["'`](?:[\s+\\]|(?:\/\/|#).{0,200}\r?\n|\/\*[^*]{0,200}\*\/){1,200}[a-z]{0,2}["'`]/gi;

/** A quick test on a file's raw text. */
export function mayHoldGroupWindow(text: string): boolean {
  const holdsCall = (some: string): boolean => /group|interval/i.test(some) && RAW_CALL.test(some);
  return holdsCall(text) || holdsCall(text.replace(JOINT, ''));
}
