import { unsupported } from '../placing.js';

export interface TranslatedRegex {
  /** For JavaScript's `u` flag. */
  readonly source: string;
  readonly groups: number;
  /** Whether a repeated group holds another. Java keeps the inner one's last match, and JavaScript forgets it. */
  readonly repeatsNestedGroup: boolean;
}

const LINE_ENDS = '\\n\\r\\u0085\\u2028\\u2029';
const BEFORE_LAST_LINE_END = `(?=(?:\\r\\n|(?<!\\r)\\n|[\\r\\u0085\\u2028\\u2029])?$)`;
const WORD = '[\\p{L}\\p{Nd}_]';

const ANCHORS: Readonly<Record<string, string>> = {
  A: '^',
  z: '$',
  Z: BEFORE_LAST_LINE_END,
  // Java 17 counts every letter and digit here, though its \w is ASCII.
  b: `(?:(?<=${WORD})(?!${WORD})|(?<!${WORD})(?=${WORD}))`,
  B: `(?:(?<=${WORD})(?=${WORD})|(?<!${WORD})(?!${WORD}))`,
};

/** As the inside of a character class. */
const CLASSES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    d: '\\d',
    D: '\\D',
    w: '\\w',
    W: '\\W',
    s: '\\t-\\r ',
    S: '\\0-\\x08\\x0e-\\x1f!-\\u{10ffff}',
    'p{Lower}': 'a-z',
    'p{Upper}': 'A-Z',
    'p{Alpha}': 'a-zA-Z',
    'p{Digit}': '0-9',
    'p{Alnum}': 'a-zA-Z0-9',
    'p{XDigit}': '0-9a-fA-F',
    'p{Punct}': '!-\\/:-@\\[-`\\{-~',
    'p{Space}': '\\t-\\r ',
    'p{ASCII}': '\\0-\\x7f',
  }),
);

const CONTROLS: Readonly<Record<string, number>> = { t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 };

/** One piece of a pattern, outside a class or within one. */
const ESCAPE = String.raw`\\(?:[pP]\{\w+\}|[pP]\w|x\{[\da-fA-F]{1,6}\}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|.)`;
const CLASS_PIECE = new RegExp(`${ESCAPE}|&&|.`, 'gsu');
const PIECE = new RegExp(
  String.raw`${ESCAPE}|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?(?:<?[=!]|<[a-zA-Z][a-zA-Z\d]*>|[a-zA-Z-]*[:)]|.?)|(?:[*+?]|\{\d+(?:,\d*)?\})[?+]?|.`,
  'gsu',
);

function refuse(piece: string): never {
  return unsupported(`${piece} in a regular expression is not supported`, 'write the pattern without it');
}

/** Turns Java's syntax into JavaScript's, and refuses what would not match alike. */
export function translateRegex(pattern: string): TranslatedRegex {
  const unquoted = pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gsu, (whole, text?: string) =>
    text === undefined ? whole : text.replace(/[^\p{L}\p{N}]/gu, '\\$&'),
  );
  let flags = '';
  let source = '';
  let groups = 0;
  let closedNested = false;
  let repeatsNestedGroup = false;
  const open: { flags: string; groups: number }[] = [];
  for (const piece of unquoted.match(PIECE) ?? []) {
    const afterNested = closedNested;
    closedNested = false;
    if (/^\(\?[a-zA-Z-]*[:)]$/.test(piece)) {
      if (piece.endsWith(':')) open.push({ flags, groups });
      const [, on = '', off = ''] = /^\(\?([is]*)(?:-([is]+))?.$/.exec(piece) ?? refuse(piece);
      flags = [...flags, ...on].filter((flag) => !off.includes(flag)).join('');
      source += piece.endsWith(':') ? '(?:' : '';
    } else if (piece.startsWith('(')) {
      const captures = piece === '(' || /^\(\?<\w/.test(piece);
      if (!captures && !/[=!]$/.test(piece)) refuse(piece);
      groups += captures ? 1 : 0;
      open.push({ flags, groups });
      source += captures ? '(' : piece;
    } else if (piece === ')') {
      const outer = open.pop();
      flags = outer?.flags ?? '';
      closedNested = groups > (outer?.groups ?? 0);
      source += piece;
    } else if (/^[*+?]|^\{\d/.test(piece)) {
      if (piece.length > 1 && piece.endsWith('+')) refuse(`The possessive ${piece}`);
      repeatsNestedGroup ||= afterNested && !piece.startsWith('?');
      source += piece;
    } else source += translateAtom(piece, flags);
  }
  try {
    new RegExp(source, 'u');
  } catch {
    unsupported(`'${pattern}' is not a regular expression that can be translated`);
  }
  return { source, groups, repeatsNestedGroup };
}

function translateAtom(piece: string, flags: string): string {
  const caseless = flags.includes('i');
  if (piece === '|' || piece === '^') return piece;
  if (piece === '$') return BEFORE_LAST_LINE_END;
  if (piece === '.') return flags.includes('s') ? '[^]' : `[^${LINE_ENDS}]`;
  if (piece === '[' || piece === '{') refuse(`An unclosed ${piece}`);
  if (piece.startsWith('[')) return translateClass(piece, caseless);
  const anchor = piece.length === 2 && piece.startsWith('\\') ? ANCHORS[piece.charAt(1)] : undefined;
  if (anchor) return anchor;
  const members = classOf(piece, caseless);
  if (members) return /^\\\w$/.test(members) ? members : `[${members}]`;
  const point = pointOf(piece);
  const twin = caseless ? otherCase(point, point) : '';
  return twin ? `[${literal(point)}${twin}]` : literal(point);
}

function translateClass(whole: string, caseless: boolean): string {
  const negated = whole.startsWith('[^');
  const pieces = whole.slice(negated ? 2 : 1, -1).match(CLASS_PIECE) ?? refuse('An empty class');
  if (pieces.some((piece) => piece === '[' || piece === '&&')) refuse('A class within a class');
  let members = '';
  for (let at = 0; at < pieces.length; at++) {
    const piece = pieces[at] ?? '';
    const known = classOf(piece, caseless);
    if (known) {
      members += known;
      continue;
    }
    const upper = pieces[at + 1] === '-' ? pieces[at + 2] : undefined;
    const [from, to] = [pointOf(piece), pointOf(upper ?? piece)];
    members += range(from, to) + (caseless ? otherCase(from, to) : '');
    if (upper !== undefined) at += 2;
  }
  return `[${negated ? '^' : ''}${members}]`;
}

function classOf(piece: string, caseless: boolean): string | undefined {
  if (!piece.startsWith('\\')) return undefined;
  if (caseless && /^\\p.*(Lower|Upper|L[lut])/i.test(piece)) refuse(`${piece} under (?i)`);
  const category = /^\\([pP])\{?(?:Is)?([LMNPSZ][a-z]?|Han|Latin|Greek|Cyrillic)\}?$/.exec(piece);
  if (!category?.[2]) return CLASSES.get(piece.slice(1));
  return `\\${category[1]}{${category[2].length > 2 ? 'Script=' : ''}${category[2]}}`;
}

function pointOf(piece: string): number {
  if (!piece.startsWith('\\')) return piece.codePointAt(0) ?? 0;
  const hex = /^\\[xu]\{?([\da-fA-F]+)\}?$/.exec(piece)?.[1];
  if (hex) return /^d[89a-f]..$/i.test(hex) ? refuse(piece) : parseInt(hex, 16);
  if (/^\\[^a-zA-Z\d]$/u.test(piece)) return piece.codePointAt(1) ?? 0;
  return (piece.length === 2 ? CONTROLS[piece.charAt(1)] : undefined) ?? refuse(piece);
}

/** Java's (?i) folds only ASCII, and JavaScript's folds all, so the other case is spelled out. */
function otherCase(from: number, to: number): string {
  const shifted = (first: number, shift: number): string => {
    const [low, high] = [Math.max(from, first), Math.min(to, first + 25)];
    return low > high ? '' : range(low + shift, high + shift);
  };
  return shifted(65, 32) + shifted(97, -32);
}

function range(from: number, to: number): string {
  const member = (point: number): string => (point === 45 ? '\\-' : literal(point));
  return from === to ? member(from) : `${member(from)}-${member(to)}`;
}

function literal(point: number): string {
  if (point < 32 || point > 126) return `\\u{${point.toString(16)}}`;
  return String.fromCharCode(point).replace(/[\\^$.*+?()[\]{}|/]/, '\\$&');
}
