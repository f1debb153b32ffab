import type { Span } from '../../source/span.js';
import { spansLines, type Language, type StringToken } from './language.js';

export interface Token extends Span {
  /** Empty for a string. */
  readonly text: string;
  readonly isWord?: boolean;
  readonly string?: StringToken;
  /** The index of the bracket that holds it, or -1. */
  readonly parent: number;
  /** Of a bracket, the index of its partner. */
  partner?: number;
}

/** A program, read just far enough to find its strings and what is done with them. */
export class Program {
  readonly tokens: Token[] = [];
  readonly comments: Span[] = [];

  constructor(
    readonly text: string,
    readonly language: Language,
  ) {
    const open: number[] = [];
    const { token: pattern } = language;
    for (let offset = 0; ;) {
      pattern.lastIndex = offset;
      const match = pattern.exec(text);
      if (!match) break;
      const { comment, prefix = '', quote, word } = match.groups ?? {};
      const written = match[0].replace(/^(?:\s|\\(?=[\r\n]))+/, '');
      offset = pattern.lastIndex;
      const start = offset - written.length;
      if (comment !== undefined) {
        if (comment === '/*') offset = this.commentEnd(offset);
        this.comments.push({ start, end: offset });
        continue;
      }
      const string = quote === undefined ? undefined : this.readString(start, prefix, quote);
      offset = string?.end ?? offset;
      const partner = /^[)\]}]$/.test(written) ? open.pop() : undefined;
      const opener = this.tokens[partner ?? -1];
      if (opener) opener.partner = this.tokens.length;
      const [parent, isWord] = [open.at(-1) ?? -1, word !== undefined];
      this.tokens.push({ start, end: offset, text: string ? '' : written, isWord, string, parent, partner });
      if (/^[([{]$/.test(written)) open.push(this.tokens.length - 1);
    }
  }

  textAt(index: number): string {
    return this.tokens[index]?.text ?? '';
  }

  /** From the first token to the last, both included. */
  spanOf(first: number, last: number): Span {
    return { start: this.tokens[first]?.start ?? 0, end: this.tokens[last]?.end ?? 0 };
  }

  sourceOf({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  startsLine(index: number): boolean {
    const gap = this.text.slice(this.tokens[index - 1]?.end, this.tokens[index]?.start);
    return index === 0 || index >= this.tokens.length || /(?<![\\\r])\r?\n/.test(gap);
  }

  private commentEnd(from: number): number {
    const marks = this.language.nestsComments ? /\*\/|\/\*/g : /\*\//g;
    marks.lastIndex = from;
    for (let depth = 1; depth > 0;) {
      const mark = marks.exec(this.text);
      if (!mark) return this.text.length;
      depth += mark[0] === '/*' ? 1 : -1;
    }
    return marks.lastIndex;
  }

  /** A string that never ends stops with its line, or with the text if it may span lines. */
  private readString(start: number, prefix: string, quote: string): StringToken {
    const { text } = this;
    const { backslashes, hole, longClose } = this.language.rulesOf(prefix, quote);
    const bodyStart = start + prefix.length + quote.length;
    const holes: Span[] = [];
    let offset = bodyStart;
    for (; offset < text.length && !text.startsWith(quote, offset); offset++) {
      const character = text[offset];
      if (!spansLines(quote) && (character === '\n' || character === '\r')) break;
      if (backslashes && character === '\\') {
        if (text[offset + 1] !== '{') offset += text.startsWith('\r\n', offset + 1) ? 2 : 1;
      } else if (hole && (character === '$' || character === '{')) {
        hole.lastIndex = offset;
        const match = hole.exec(text);
        if (!match) continue;
        const end = match[0].endsWith('{') && !match[1] ? this.braceEnd(hole.lastIndex) : hole.lastIndex;
        if (!match[1]) holes.push({ start: offset, end });
        offset = end - 1;
      }
    }
    while (longClose && quote.length === 3 && text[offset + 3] === '"') offset++;
    offset = Math.min(offset, text.length);
    const end = text.startsWith(quote, offset) ? offset + quote.length : offset;
    return { start, end, prefix, quote, holes, body: { start: bodyStart, end: offset } };
  }

  private braceEnd(from: number): number {
    const marks = /[{}]|"(?:[^"\\\n]|\\.){0,500}"|'(?:[^'\\\n]|\\.){0,500}'/g;
    marks.lastIndex = from;
    for (let depth = 1; depth > 0;) {
      const mark = marks.exec(this.text)?.[0];
      if (mark === undefined) return this.text.length;
      if (mark.length === 1) depth += mark === '{' ? 1 : -1;
    }
    return marks.lastIndex;
  }
}
