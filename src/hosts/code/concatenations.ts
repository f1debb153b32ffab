import { lineEndOf } from '../embedding.js';
import type { Part } from '../quoting/parts.js';
import { readLiteral, type Margin } from './literals.js';
import type { Program } from './tokens.js';

/** Operands joined by `+`, of which at least one is a string literal. */
export interface Concatenation {
  readonly parts: readonly Part[];
  /** The indexes of its first and last tokens, before any call on the whole of it. */
  readonly first: number;
  readonly last: number;
  /** Whether a call such as `replace` or `format` changes only some of it. */
  readonly partlyChanged: boolean;
}

const MARGIN_CALLS = new Set(['stripMargin', 'trimMargin']);
export const WHITESPACE_CALLS = new Set([
  ...MARGIN_CALLS,
  'trim',
  'trimIndent',
  'strip',
  'stripIndent',
  'lstrip',
  'rstrip',
]);
const LINE_BREAK =
  /^(?:System\.(?:lineSeparator(?:\(\))?|getProperty\("line\.separator"\))|os\.(?:linesep|EOL)|(["'])(?:\\r)?\\n\1)$/;
const KEYWORDS = new Set(['return', 'yield', 'else', 'in', 'if', 'and', 'or', 'not']);

export function concatenationsOf(program: Program): Concatenation[] {
  const lineEnd = lineEndOf(program.text);
  const taken = new Set<number>();
  const constants = lineBreakConstants(program);
  const read = (part: Part): Part => {
    const source = part.kind === 'splice' ? program.sourceOf(part) : '';
    return part.kind === 'splice' && (LINE_BREAK.test(source) || constants.has(source))
      ? { ...part, text: '\n' }
      : part;
  };
  const found: Concatenation[] = [];
  program.tokens.forEach(({ string }, index) => {
    if (!string || taken.has(index)) return;
    const concatenation = concatenationAt(program, index, lineEnd, taken);
    found.push({ ...concatenation, parts: concatenation.parts.map(read) });
  });
  return found;
}

/** The variables that the file gives no value but a line break. */
function lineBreakConstants(program: Program): Set<string> {
  const isLineBreak = new Map<string, boolean>();
  program.tokens.forEach(({ text, end }, index) => {
    if (text !== '=' && text !== '+=') return;
    const name = program.textAt(index - 1);
    const [value = ''] = program.text.slice(end, end + 60).split(/[;\r\n]/, 1);
    isLineBreak.set(name, text === '=' && isLineBreak.get(name) !== false && LINE_BREAK.test(value.trim()));
  });
  return new Set([...isLineBreak].filter(([, is]) => is).map(([name]) => name));
}

function concatenationAt(program: Program, index: number, lineEnd: string, taken: Set<number>): Concatenation {
  let first = index;
  while (program.textAt(first - 1) === '+' && operandStart(program, first - 2) <= first - 2) {
    first = operandStart(program, first - 2);
  }
  const parts: Part[] = [];
  const addSplice = (from: number, to: number): void => {
    const start = parts.at(-1)?.kind === 'splice' ? parts.pop()?.start : undefined;
    const span = program.spanOf(from, to);
    parts.push({ kind: 'splice', start: start ?? span.start, end: span.end });
  };
  if (first < index) addSplice(first, index - 2);

  let partlyChanged = false;
  for (let start = index; ;) {
    const literals = literalsEnd(program, start);
    let end = operandEnd(program, Math.max(start, literals));
    const continues = program.textAt(end + 1) === '+';
    if (literals < start) addSplice(start, end);
    else {
      const tidied = whitespaceCallsEnd(program, literals);
      const alone = start === first && !continues;
      partlyChanged ||= !alone && (tidied < end || program.textAt(end + 1) === '%');
      const margin =
        marginAfter(program, literals) ?? marginOfGroup(program, start) ?? marginStrippedLater(program, start);
      for (let at = start; at <= literals; at++) {
        const string = program.tokens[at]?.string;
        if (string) parts.push(readLiteral(program, string, lineEnd, margin));
        taken.add(at);
      }
      if (alone) end = literals;
    }
    if (!continues || end + 2 >= program.tokens.length) return { parts, first, last: end, partlyChanged };
    start = end + 2;
  }
}

/** The last of the literals that stand side by side from `start`, or the token before it if it is none. */
function literalsEnd(program: Program, start: number): number {
  const { tokens, language } = program;
  if (!tokens[start]?.string) return start - 1;
  let end = start;
  const inBrackets = tokens[start].parent >= 0;
  while (language.isPython && tokens[end + 1]?.string && (inBrackets || !program.startsLine(end + 1))) end++;
  return end;
}

/** The last token of an operand: a name or a bracket, with its fields, calls, indexes and factors. */
export function operandEnd(program: Program, start: number): number {
  const { tokens } = program;
  let end = Math.max(start, tokens[start]?.partner ?? start);
  for (;;) {
    const [next, after] = [tokens[end + 1], tokens[end + 2]];
    if (next && /^[([]$/.test(next.text) && next.partner && !program.startsLine(end + 1)) end = next.partner;
    else if (next && /^[.*/]$/.test(next.text) && after?.isWord) end += 2;
    else return end;
  }
}

/** The first token of the operand that ends at `end`, or the token after it if there is none. */
export function operandStart(program: Program, end: number, known?: ReadonlyMap<number, number>): number {
  const { tokens } = program;
  for (let at = end; ;) {
    const [token, start] = [tokens[at], known?.get(at)];
    if (start !== undefined) return start;
    if (token?.isWord && program.textAt(at - 1) === '.') at -= 2;
    else if (token?.isWord) return at;
    else if (token?.partner === undefined || !/^[)\]]$/.test(token.text)) return at + 1;
    else if (KEYWORDS.has(program.textAt(token.partner - 1))) return token.partner;
    else at = token.partner - 1;
  }
}

export function whitespaceCallsEnd(program: Program, last: number): number {
  let end = last;
  while (program.textAt(end + 1) === '.' && WHITESPACE_CALLS.has(program.textAt(end + 2))) {
    end = program.textAt(end + 3) === '(' ? (program.tokens[end + 3]?.partner ?? end + 2) : end + 2;
  }
  return end;
}

function marginAfter(program: Program, last: number): Margin | undefined {
  const end = whitespaceCallsEnd(program, last);
  if (end === last) return undefined;
  const calls = program.sourceOf(program.spanOf(last + 1, end));
  const call = /(?:strip|trim)Margin(?:\(\s*["'](.))?/.exec(calls);
  return { mark: call ? (call[1] ?? '|') : '\0', end: program.tokens[end]?.end };
}

/** As in `("""…""" + table + """…""").stripMargin`. */
function marginOfGroup(program: Program, index: number): Margin | undefined {
  const close = program.tokens[program.tokens[index]?.parent ?? -1]?.partner;
  const margin = close === undefined ? undefined : marginAfter(program, close);
  return margin && { mark: margin.mark };
}

/** No SQL starts every line with a lone bar, so the program strips it somewhere, as in `sql.stripMargin`. */
function marginStrippedLater(program: Program, index: number): Margin | undefined {
  const string = program.tokens[index]?.string;
  if (string?.quote !== '"""' || !program.language.hasMargins) return undefined;
  const lines = program
    .sourceOf(string.body)
    .split('\n')
    .slice(1)
    .filter((line) => line.trim());
  return lines.length && lines.every((line) => /^\s*\|(?!\|)/.test(line)) ? { mark: '|' } : undefined;
}
