import { parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import type { Fault } from './check.js';

const PROBLEMS: Readonly<Record<string, string>> = {
  InvalidSymbol: 'this is not JSON; keys and strings need straight double quotes',
  PropertyNameExpected: 'a key in double quotes is expected',
  ValueExpected: 'a value is expected',
  ColonExpected: 'a colon is expected',
  CommaExpected: 'a comma is missing before this',
  CloseBraceExpected: 'a } is missing',
  CloseBracketExpected: 'a ] is missing',
  EndOfFileExpected: 'there is more text after the last }',
  UnexpectedEndOfComment: 'this comment is not closed',
  UnexpectedEndOfString: 'this string is not closed',
  InvalidEscapeCharacter: 'this string has a lone backslash; write paths with /',
  InvalidUnicode: 'this string has a lone backslash; write paths with /',
  InvalidCharacter: 'this string holds a tab or another control character',
};

/** Reads JSON as editors let it be written: with a byte-order mark, comments and trailing commas. */
export function readJsonTree(text: string): Node | Fault {
  const errors: ParseError[] = [];
  let root: Node | undefined;
  try {
    // A space keeps the offsets.
    root = parseTree(text.replace(/^\uFEFF/, ' '), errors, { allowTrailingComma: true });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { offset: 0, message: 'its brackets are nested too deeply' };
  }
  const [first] = errors;
  if (!first) return root as Node;
  if (!text.trim()) return { offset: 0, message: 'it is empty; the least config is {}' };
  return { offset: first.offset, message: PROBLEMS[printParseErrorCode(first.error)] ?? 'this is not JSON' };
}
