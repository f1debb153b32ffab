import type { Span } from '../../source/span.js';
import type { Literal } from '../quoting/parts.js';
import type { Joining } from '../quoting/write-back.js';

export interface StringToken extends Span {
  /** The letters before the quote, such as `f`. */
  readonly prefix: string;
  readonly quote: string;
  readonly body: Span;
  /** The interpolated expressions, with their `$` or braces. */
  readonly holes: readonly Span[];
}

/** What the scanner needs to know to find the end of a string. */
export interface StringRules {
  /** Whether a backslash hides the next character. */
  readonly backslashes: boolean;
  /** Sticky. Matches the start of an interpolation, or (in group 1) text that only looks like one. */
  readonly hole?: RegExp;
  /** Whether more than three quotes may end it, the first of them being text. */
  readonly longClose?: boolean;
  /** Whether its opening quote must end a line, as a Java text block's does. */
  readonly opensLine?: boolean;
}

export function spansLines(quote: string): boolean {
  return quote.length === 3 || quote === '`';
}

export interface Language {
  /** Sticky, with the groups comment, prefix, quote and word. Anything else that it matches is a symbol. */
  readonly token: RegExp;
  /** It has `stripMargin` or `trimMargin`. */
  readonly hasMargins?: boolean;
  readonly nestsComments?: boolean;
  /** Python: literals side by side are joined, a string alone is a comment, and `%` formats. */
  readonly isPython?: boolean;
  readonly joining: Joining;
  rulesOf(prefix: string, quote: string): StringRules;
  /** Reads the text between two interpolations. */
  spellingOf(token: StringToken): Spelling;
}

export interface Spelling extends Pick<Literal['quoting'], 'escape'> {
  /** Global. Matches each escape. */
  readonly escapes: RegExp;
  readonly meaningOf: (escape: string) => string;
}
