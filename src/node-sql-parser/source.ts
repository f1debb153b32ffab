import { firstAtOrAfter, type Span } from '../source/span.js';
import { Lexer, type Token } from '../syntax/lexer.js';

/** A node of node-sql-parser's tree. That library's own types describe only a part of what it reads and prints. */
export type TheirNode = Readonly<Record<string, unknown>>;

/** A construct that the format cannot hold. */
export class Unheld extends Error {
  constructor(
    readonly construct: string,
    readonly span: Span,
  ) {
    super(construct);
  }
}

export function refuse(construct: string, span: Span): never {
  throw new Unheld(construct, span);
}

/** A script's tokens. Our tree leaves out words that no rule needs, and those must not be lost here. */
export class Source {
  private readonly tokens: Token[] = [];

  constructor(private readonly text: string) {
    const lexer = new Lexer(text);
    for (let token = lexer.next(); token.kind !== 'end'; token = lexer.next()) this.tokens.push(token);
  }

  between(start: number, end: number): Token[] {
    return this.tokens.slice(this.indexAt(start), this.indexAt(end));
  }

  /** The token at or after an offset, or one so many tokens further on. */
  tokenAt(offset: number, further = 0): Token | undefined {
    return this.tokens[this.indexAt(offset) + further];
  }

  keyAt(offset: number, further = 0): string | undefined {
    return this.tokenAt(offset, further)?.key;
  }

  startOfTokenAt(offset: number): number {
    return this.tokens[this.indexAt(offset)]?.start ?? this.text.length;
  }

  textOf({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** With no comments, and one space for any gap. */
  wordsOf({ start, end }: Span): string {
    const gapBefore = (token: Token, previous?: Token): string => (previous && previous.end < token.start ? ' ' : '');
    return this.between(start, end)
      .map((token, index, all) => gapBefore(token, all[index - 1]) + this.textOf(token))
      .join('');
  }

  /** Refuses the first word between two offsets that is not one of these. */
  allowOnly(keys: readonly string[], start: number, end: number): void {
    const other = this.between(start, end).find(({ key }) => !keys.includes(key));
    if (!other) return;
    const [next] = this.between(other.end, end);
    const isPair = next?.kind === 'word' && ['KEY', 'BY', 'CONFLICT', 'PLAN', 'REPLACE'].includes(next.key);
    refuse(isPair ? `${other.key} ${next.key}` : other.key || this.textOf(other), other);
  }

  private indexAt(offset: number): number {
    return firstAtOrAfter(this.tokens, offset, ({ start }) => start);
  }
}
