import { unsupported } from '../placing.js';
import { quoted } from './quoted.js';

/** Flink reads some functions' patterns with DateTimeFormatter, and others' with the older SimpleDateFormat. */
export type Dialect = 'strict' | 'lenient';

type Part = string | readonly [letter: string, count: number];

/** How often each letter may be repeated. */
const LONGEST: Readonly<Record<string, number>> = {
  ...{ y: 4, Y: 4, M: 4, w: 2, d: 2, D: 3, E: 4 },
  ...{ a: 1, H: 2, h: 2, k: 2, K: 2, m: 2, s: 2, S: 9, X: 3, Z: 3 },
};

const MONTHS = 'Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec';

function partsOf(pattern: string, dialect: Dialect): Part[] {
  const pieces = pattern.match(/''|'(?:[^']|'')+'|([a-zA-Z])\1*|[^]/g) ?? [];
  return pieces.map((piece): Part => {
    const letter = piece.charAt(0);
    if (piece === "''") return "'";
    if (letter === "'" && piece.length > 1) return piece.slice(1, -1).replaceAll("''", "'");
    if (!(dialect === 'strict' ? /[a-zA-Z'[\]{}#]/ : /[a-zA-Z']/).test(letter)) return piece;
    const isStrict = dialect === 'strict';
    if (letter === '[' || letter === ']') return [letter, 1];
    const meant = isStrict && letter === 'u' ? 'y' : letter;
    if (piece.length <= (isStrict && letter === 'Q' ? 2 : (LONGEST[meant] ?? 0)))
      return [letter === 'S' && !isStrict ? 'L' : meant, piece.length];
    return unsupported(`${piece} in a time pattern is not supported`);
  });
}

/** Brackets mark a section that a text may lack. It is always printed. */
function isBracket(part: Part): boolean {
  return typeof part !== 'string' && '[]'.includes(part[0]);
}

/** Code for the runtime's TimePattern. */
export function formatPatternCode(pattern: string, dialect: Dialect): string {
  const parts = partsOf(pattern, dialect).filter((part) => !isBracket(part));
  if (dialect === 'strict' && parts.some((part) => typeof part !== 'string' && /[XZ]/.test(part[0])))
    unsupported('An offset cannot be printed for a timestamp', "quote the letter, as in 'HH:mm:ss''Z'''");
  return `[${parts.map((part) => (typeof part === 'string' ? quoted(part) : `["${part[0]}", ${part[1]}]`)).join(', ')}]`;
}

/** Code for a regular expression with a named group for each letter. */
export function parsePatternCode(pattern: string, dialect: Dialect): string {
  const parts = partsOf(pattern, dialect);
  const letters = parts.flatMap((part) =>
    typeof part === 'string' || isBracket(part) ? [] : [part[0].replace('Z', 'X')],
  );
  if (letters.length === 0 || new Set(letters).size < letters.length) {
    unsupported(`The pattern '${pattern}' must name each field once to be read`);
  }
  const has = (letter: string): boolean => letters.includes(letter);
  if ((dialect === 'strict' && has('h') !== has('a')) || (has('H') && (has('h') || has('a')))) {
    unsupported('Reading hh needs the letter a beside it', 'write HH for the hours 0 to 23');
  }
  let depth = 0;
  const source = parts.map((part, index) => {
    if (typeof part === 'string') return part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    const [letter, count] = part;
    if (letter === ']' && depth === 0) unsupported(`The pattern '${pattern}' closes a section that it did not open`);
    if (isBracket(part)) depth += letter === '[' ? 1 : -1;
    if (isBracket(part)) return letter === '[' ? '(?:' : ')?';
    const shape = dialect === 'strict' ? strictShape(letter, count) : lenientShape(letter, count, parts[index + 1]);
    if (!shape) unsupported(`Reading ${letter.repeat(count)} in this function's pattern is not supported`);
    return `${dialect === 'lenient' ? '[ \\t]*' : ''}(?<${letter.replace('Z', 'X')}>${shape})`;
  });
  return `new RegExp(${quoted(`^${source.join('')}${')?'.repeat(depth)}${dialect === 'strict' ? '$' : ''}`)})`;
}

function strictShape(letter: string, count: number): string | undefined {
  if (letter === 'a') return 'AM|PM';
  if (letter === 'M' && count === 3) return MONTHS;
  if (letter === 'X' || letter === 'Z') return offsetShape(letter, count, '(?:0\\d|1[0-8])', '(?:[0-5]\\d)?');
  if (letter === 'S' || (letter === 'y' && count % 2 === 0)) return `\\d{${count}}`;
  if (!'MdHhms'.includes(letter) || count > 2) return undefined;
  return count === 1 ? '\\d{1,2}' : '\\d{2}';
}

/** A number takes all the digits that stand there, unless another field follows at once. */
function lenientShape(letter: string, count: number, next: Part | undefined): string | undefined {
  if (letter === 'a') return '[AaPp][Mm]';
  if (letter === 'M' && count > 2) return '[A-Za-z]{3,}';
  if (letter === 'Z') return `${offsetShape(letter, count, '(?:[01]\\d|2[0-3])', '')}|[A-Za-z]+(?:[+-]\\d\\d?:\\d\\d)?`;
  if (letter === 'X') return offsetShape(letter, count, '(?:[01]\\d|2[0-3])', '');
  if (!'yMdHhmsL'.includes(letter) || (letter === 'y' && count < 3)) return undefined;
  return typeof next === 'object' && !/[aXZ]/.test(next[0]) && !(next[0] === 'M' && next[1] > 2)
    ? `\\d{${count}}|-\\d{${count - 1}}`
    : '-?\\d+(?!\\d)';
}

/** `afterHours` is what a single X takes there. */
function offsetShape(letter: string, count: number, hours: string, afterHours: string): string {
  if (letter === 'Z') return `[+-]${hours}[0-5]\\d`;
  return `Z|[+-]${hours}${[afterHours, '[0-5]\\d', ':[0-5]\\d'][count - 1]}`;
}
