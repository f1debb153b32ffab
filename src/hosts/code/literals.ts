import type { Span } from '../../source/span.js';
import { placeholderFor, runsOf, type Literal, type Run } from '../quoting/parts.js';
import { spansLines, type StringToken } from './language.js';
import type { Program } from './tokens.js';

/** A call of `stripMargin` or `trimMargin`. */
export interface Margin {
  readonly mark: string;
  /** Where the call ends, if it is on the literal itself. */
  readonly end?: number;
}

export function readLiteral(program: Program, token: StringToken, lineEnd: string, margin?: Margin): Literal {
  const { text, language } = program;
  const { body, holes, prefix, quote } = token;
  const { escapes, meaningOf, escape } = language.spellingOf(token);
  const marginPattern = margin ? `[ \\t]*\\u{${margin.mark.codePointAt(0)?.toString(16)}}` : '(?!)';
  const special = new RegExp(`(\\r\\n)|((?<=[\\r\\n])${marginPattern})|${escapes.source}`, 'gu');
  const read = (span: Span): Run[] =>
    runsOf(text, span, special, ([whole, crlf, blank]) => (crlf ? '\n' : blank ? '' : meaningOf(whole)));

  const ownMargin = margin && new RegExp(`^${marginPattern}`, 'u').exec(program.sourceOf(body))?.[0];
  let offset = body.start + (ownMargin?.length ?? 0);
  const runs = holes.flatMap((hole): Run[] => {
    const before = read({ start: offset, end: hole.start });
    // In Scala's f"…", a format belongs to the value before it.
    const format =
      prefix === 'f' && !language.isPython ? /^%[-\d.,]*[a-zA-Z]/.exec(text.slice(hole.end, hole.end + 9)) : null;
    offset = hole.end + (format?.[0].length ?? 0);
    const expression = program.sourceOf(hole).replace(/^\$?\{|\}$|^\$/g, '') + (format?.[0] ?? '');
    return [...before, { start: hole.start, end: offset, text: placeholderFor(expression), hole: 'interpolation' }];
  });

  const end = margin?.end ?? token.end;
  const lead = new RegExp(`[\\r\\n](${marginPattern})`, 'u').exec(program.sourceOf(body))?.[1] ?? '';
  const { opensLine, hole: interpolation } = language.rulesOf(prefix, quote);
  const quoting = {
    open: prefix + quote + (opensLine ? lineEnd : ''),
    close: text.slice(body.end, end),
    escape,
    lineBreak: spansLines(quote) ? lineEnd + lead : '\\n',
    interpolates: interpolation !== undefined,
  };
  return {
    kind: 'literal',
    start: token.start,
    end,
    body,
    runs: [...runs, ...read({ start: offset, end: body.end })],
    quoting,
  };
}
