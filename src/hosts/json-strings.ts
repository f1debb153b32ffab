import type { Span } from '../source/span.js';
import { runsOf, unescaped, type Literal } from './quoting/parts.js';

export interface JsonString extends Span {
  /** The keys and indexes that lead to it, as far as the first few. */
  readonly path: readonly (string | number)[];
}

const DEEPEST = 5;

/** The string values of valid JSON, with their quotes. `JSON.parse` gives no places. */
export function* jsonStrings(json: string): Iterable<JsonString> {
  const path: (string | number)[] = [];
  const marks = /["[\]{},:]/g;
  let atKey = false;
  for (let match = marks.exec(json); match; match = marks.exec(json)) {
    const { 0: mark, index: start } = match;
    const step = path.at(-1);
    if (mark === '"') {
      const end = (marks.lastIndex = stringEnd(json, start));
      if (atKey) path[path.length - 1] = json.slice(start + 1, end - 1);
      else if (path.length <= DEEPEST) yield { start, end, path: [...path] };
    } else if (mark === '{' || mark === '[') path.push(mark === '{' ? '' : 0);
    else if (mark === '}' || mark === ']') path.pop();
    else if (mark === ',' && typeof step === 'number') path[path.length - 1] = step + 1;
    atKey = mark === '{' || (mark === ',' && typeof step === 'string');
  }
}

function stringEnd(json: string, open: number): number {
  let offset = open + 1;
  while (offset < json.length && json[offset] !== '"') offset += json[offset] === '\\' ? 2 : 1;
  return offset + 1;
}

/** Writes text as the file's own writer would, so that saving the notebook again changes nothing. */
export function jsonEscaper(json: string): (text: string) => string {
  // Gson, which Zeppelin uses, escapes the characters of HTML.
  const html = /\\u00(?:27|3[cde])/.test(json) ? "'<>=&" : '';
  const beyondAscii = /[\u0080-\uffff]/.test(json) ? '' : '\\u0080-\\uffff';
  const special = new RegExp(`[${html}${beyondAscii}]`, 'g');
  return (text) =>
    JSON.stringify(text)
      .slice(1, -1)
      .replace(special, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function jsonLiteral(json: string, { start, end }: Span, escape: (text: string) => string): Literal {
  const body = { start: start + 1, end: end - 1 };
  const runs = runsOf(json, body, /\\(?:u.{4}|.)/g, ([whole]) => unescaped(whole));
  return { kind: 'literal', start, end, body, runs, quoting: { open: '"', close: '"', escape, lineBreak: '\\n' } };
}
