import { unsupported } from '../misfit.js';
import { quoted } from './quoted.js';

/** Flink reads some functions' patterns with DateTimeFormatter, and others' with the older SimpleDateFormat. */
export type Dialect = 'strict' | 'lenient';

type Part = string | readonly [letter: string, count: number];

const LONGEST: Readonly<Record<string, number>> = { y: 4, M: 4, d: 2, D: 3, E: 4, a: 1, H: 2, h: 2, m: 2, s: 2, S: 9 };

function partsOf(pattern: string, dialect: Dialect): Part[] {
  const pieces = pattern.match(/''|'(?:[^']|'')+'|([a-zA-Z])\1*|[^]/g) ?? [];
  return pieces.map((piece): Part => {
    const letter = piece.charAt(0);
    if (piece === "''") return "'";
    if (letter === "'" && piece.length > 1) return piece.slice(1, -1).replaceAll("''", "'");
    if (!(dialect === 'strict' ? /[a-zA-Z'[\]{}#]/ : /[a-zA-Z']/).test(letter)) return piece;
    if (piece.length <= (LONGEST[letter] ?? 0))
      return [letter === 'S' && dialect === 'lenient' ? 'L' : letter, piece.length];
    const fix = letter === 'Y' ? 'write yyyy: YYYY is the year of the week, which depends on the locale' : undefined;
    return unsupported(`${piece} in a time pattern is not supported`, fix);
  });
}

/** Code for the runtime's TimePattern. */
export function formatPatternCode(pattern: string, dialect: Dialect): string {
  const parts = partsOf(pattern, dialect);
  return `[${parts.map((part) => (typeof part === 'string' ? quoted(part) : `["${part[0]}", ${part[1]}]`)).join(', ')}]`;
}

/** Code for a regular expression with a named group for each letter. */
export function parsePatternCode(pattern: string, dialect: Dialect): string {
  const parts = partsOf(pattern, dialect);
  const letters = parts.flatMap((part) => (typeof part === 'string' ? [] : [part[0]]));
  if (letters.length === 0 || new Set(letters).size < letters.length) {
    unsupported(`The pattern '${pattern}' must name each field once to be read`);
  }
  if (letters.includes('h') !== letters.includes('a') || (letters.includes('h') && letters.includes('H'))) {
    unsupported('Reading hh needs the letter a beside it', 'write HH for the hours 0 to 23');
  }
  const source = parts.map((part, index) => {
    if (typeof part === 'string') return part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    const [letter, count] = part;
    const shape = dialect === 'strict' ? strictShape(letter, count) : lenientShape(letter, count, parts[index + 1]);
    if (!shape) unsupported(`Reading ${letter.repeat(count)} in this function's pattern is not supported`);
    return `${dialect === 'lenient' ? '[ \\t]*' : ''}(?<${letter}>${shape})`;
  });
  return `new RegExp(${quoted(`^${source.join('')}${dialect === 'strict' ? '$' : ''}`)})`;
}

function strictShape(letter: string, count: number): string | undefined {
  if (letter === 'a') return 'AM|PM';
  if (letter === 'M' && count === 3) return 'Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec';
  if (letter === 'S' || (letter === 'y' && count % 2 === 0)) return `\\d{${count}}`;
  if (!'MdHhms'.includes(letter) || count > 2) return undefined;
  return count === 1 ? '\\d{1,2}' : '\\d{2}';
}

/** A number takes all the digits that stand there, unless another field follows at once. */
function lenientShape(letter: string, count: number, next: Part | undefined): string | undefined {
  if (!'yMdHmsL'.includes(letter) || (letter === 'y' && count < 3) || (letter === 'M' && count > 2)) return undefined;
  return typeof next === 'object' ? `\\d{${count}}|-\\d{${count - 1}}` : '-?\\d+(?!\\d)';
}
