import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import { Ambiguity, aboutValue, BadValue } from './problems.js';
import type { Conventions } from './values/conventions.js';

const HIGH_BYTE = /[\x80-\xff]/;
/** Western text has its accents alone or in pairs, and Windows-1252 leaves five bytes unused. */
const NOT_WESTERN = /[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]/;

/**
 * Turns one file's bytes into text, a value at a time. Its first value beyond ASCII, however late that comes, settles
 * whether the file is UTF-8 or Windows-1252.
 */
export class TextDecoding {
  private encoding: 'UTF-8' | 'Windows-1252' | undefined;

  constructor(private readonly conventions: Conventions) {}

  /** `raw` has a character for each byte. */
  decode(raw: string, column: string): string {
    if (!HIGH_BYTE.test(raw)) return raw;
    const bytes = Buffer.from(raw, 'latin1');
    const encoding = isUtf8(bytes) ? 'UTF-8' : 'Windows-1252';
    const text = encoding === 'UTF-8' ? bytes.toString() : fromWindows1252(bytes);
    if (this.encoding && this.encoding !== encoding) {
      const problem = `is not ${this.encoding}, as the text before it was; if the file has one encoding, give --encoding`;
      throw new BadValue(aboutValue(column, text, problem));
    }
    if (encoding === 'Windows-1252') {
      if (NOT_WESTERN.test(raw))
        throw new Ambiguity(aboutValue(column, text, 'is neither UTF-8 nor Western text; give its --encoding'));
      if (!this.encoding)
        this.conventions.warn(
          column,
          text,
          'is not UTF-8, so the file is read as Windows-1252; --encoding says otherwise',
        );
    }
    this.encoding = encoding;
    return text;
  }
}

/** For names and messages, where a wrong guess changes no value. */
export function guessText(raw: string): string {
  if (!HIGH_BYTE.test(raw)) return raw;
  const bytes = Buffer.from(raw, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : fromWindows1252(bytes);
}

let iconv: typeof import('iconv-lite') | undefined;

/** Some releases of Node's own decoder take this code page for Latin-1, and so lose the euro sign. */
function fromWindows1252(bytes: Buffer): string {
  iconv ??= createRequire(import.meta.url)('iconv-lite') as typeof import('iconv-lite');
  return iconv.decode(bytes, 'windows-1252');
}
