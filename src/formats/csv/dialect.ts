import { InputError } from '../problems.js';
import { formatFlag, formatOption, type InputTable } from '../table-format.js';

export interface Dialect {
  /** With a character for each byte. */
  readonly delimiter: string;
  /** A byte, or -1 for none. */
  readonly quote: number;
  readonly escape: number;
  readonly comments: boolean;
  readonly nullLiteral: string | undefined;
  readonly elementDelimiter: string;
  /** Spaces around a cell are layout, as in `a, b, c`. */
  readonly padded: boolean;
}

/** What the table's options say, with Flink's defaults. */
export function declaredDialect(table: InputTable): Dialect {
  const byteOf = (option: string, fallback: number): number => {
    const code = formatOption(table, option)?.codePointAt(0) ?? fallback;
    if (code > 0x7f) throw new InputError(`the '${option}' of table ${table.name} must be an ASCII character`);
    return code;
  };
  const [delimiter = ','] = unescapeJava(formatOption(table, 'csv.field-delimiter') ?? ',');
  return {
    delimiter: Buffer.from(delimiter).toString('latin1'),
    quote: formatFlag(table, 'csv.disable-quote-character') ? -1 : byteOf('csv.quote-character', 0x22),
    escape: byteOf('csv.escape-character', -1),
    comments: formatFlag(table, 'csv.allow-comments'),
    nullLiteral: formatOption(table, 'csv.null-literal'),
    elementDelimiter: formatOption(table, 'csv.array-element-delimiter') || ';',
    padded: false,
  };
}

const JAVA_ESCAPES: Readonly<Record<string, string>> = { t: '\t', b: '\b', f: '\f', n: '\n', r: '\r' };

function unescapeJava(text: string): string {
  const [, hex, octal, letter] = /^\\(?:u([\da-fA-F]{4})|([0-7]{1,3})|(.))/.exec(text) ?? [];
  if (hex ?? octal) return String.fromCharCode(hex ? parseInt(hex, 16) : parseInt(octal ?? '', 8));
  return letter ? (JAVA_ESCAPES[letter] ?? letter) : text;
}
