import type { Item } from './contents.js';

export const ZONE = 'table.local-time-zone';
export const MODE = 'execution.runtime-mode';

const KEY = String.raw`table\.exec\.emit\.(?:early|late)-fire\.enabled|table\.local-time-zone|execution\.runtime-mode`;
const BY_KEY = new RegExp(String.raw`(${KEY})(\\?["'])?\]?\s*(?:[,:=]|->|to\b)?\s*([^\r\n]{0,100})`, 'g');
const BY_OPTION =
  /(?:(EARLY|LATE)_FIRE_ENABLED(?:\(\))?\s*,|(LOCAL_TIME_ZONE\s*,|setLocalTimeZone\s*\(|set_local_timezone\s*\(|\.localTimeZone\s*=(?!=)))\s*([^;]{0,100})/g;
const BRANCH = /\b(?:if|else|elif|case|when|switch)\b|\s\?\s|^\s*:\s|[=!]=/;
const BATCH_OR_STREAMING =
  /\bin_?(batch|streaming)_?mode\b|RuntimeExecutionMode\.(BATCH|STREAMING)\b|\b(Batch)TableEnvironment\.create/gi;

/**
 * The options that code or configuration sets, by their keys or through Flink's API. The text has no comments.
 * A SET statement counts here only in a program, where it may run before a query that stands above it.
 */
export function settingsIn(text: string, inProgram = false): Item[] {
  const items: Item[] = [];
  const add = ({ index }: RegExpExecArray, length: number, key: string, value: string | undefined): void => {
    const item: Item = { kind: 'setting', span: { start: index, end: index + length }, key, value };
    const isInDoubt = inProgram && (key === ZONE || /^batch$/i.test(value ?? '')) && isConditional(text, index);
    // A job that may stream is judged as one that does, and a zone that may not be set is unknown.
    if (!isInDoubt) items.push(item);
    else if (key === ZONE) items.push(item, { ...item, value: undefined });
  };
  for (const match of allMatches(text, BY_KEY)) {
    const [, key = '', quote, rest = ''] = match;
    const before = text.slice(Math.max(0, match.index - 40), match.index);
    const isStatement = /(?:--\s*SET|RESET)\s+\\?'?$/i.test(before) || (!inProgram && /\bSET\s+'?$/i.test(before));
    // A closing parenthesis means that the option is only read.
    if (isStatement || rest.startsWith(')')) continue;
    add(match, key.length, key, constantIn(rest) ?? (quote ? undefined : /^[\w/+:-]+/.exec(rest)?.[0]));
  }
  for (const match of allMatches(text, BY_OPTION)) {
    const [whole, fire, , rest = ''] = match;
    const key = fire ? `table.exec.emit.${fire.toLowerCase()}-fire.enabled` : ZONE;
    add(match, whole.length - rest.length, key, constantIn(rest));
  }
  for (const match of text.matchAll(BATCH_OR_STREAMING)) {
    add(match, match[0].length, MODE, (match[1] ?? match[2] ?? match[3])?.toLowerCase());
  }
  return items;
}

/** Whether a branch stands on the line, or on one of the less indented lines that it is under. */
function isConditional(text: string, index: number): boolean {
  const lines = text.slice(Math.max(0, index - 4000), index).split('\n');
  const own = (lines.pop() ?? '') + (/^.*/.exec(text.slice(index, index + 200))?.[0] ?? '');
  let depth = Infinity;
  return [own, ...lines.reverse()].some((line) => {
    const indent = line.search(/\S/);
    if (indent < 0 || indent >= depth) return false;
    depth = indent;
    return BRANCH.test(line.replace(/"[^"]*"|'[^']*'/g, '')) && !line.includes('__name__');
  });
}

/** Matches may overlap, since each takes the rest of its line. */
function* allMatches(text: string, pattern: RegExp): Iterable<RegExpExecArray> {
  const search = new RegExp(pattern);
  for (let match = search.exec(text); match; match = search.exec(text)) {
    search.lastIndex = match.index + 1;
    yield match;
  }
}

function constantIn(expression: string): string | undefined {
  const value = expression.replace(/^(?:java\.time\.)?Zone(?:Id|Offset)\.(?:of\(\s*)?|^Boolean\./, '');
  const hours = /^ofHours\((-?)(\d+)\)/.exec(value);
  if (hours) return `GMT${hours[1] || '+'}${hours[2]?.padStart(2, '0')}:00`;
  const constant = /^\\?["']([\w/+:-]+)\\?["'](?!\s*\+)|^(true|false|UTC)\b(?!\s*(?:\|\||or\b))/i.exec(value);
  return (constant?.[1] ?? constant?.[2])?.replace(/^[+-]/, 'GMT$&');
}
