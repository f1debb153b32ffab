import type { Block } from './blocks.js';

const OPENER =
  /^(?:\[(?:source)?(?:%\w+)?, *([\w+-]+).*\r?\n(?:\.\w.*\r?\n)?)?(-{4,}|\.{4,}|\/{4,}|```)([\w+-]*)[ \t]*\r?\n/gm;

/** The listing, literal and comment blocks. Each ends with the line that opened it. */
export function* asciidocBlocks(text: string): Iterable<Block> {
  const opener = new RegExp(OPENER);
  for (let match = opener.exec(text); match; match = opener.exec(text)) {
    const { 1: declared, 2: marks = '', 3: suffix = '', index: start } = match;
    const closer = new RegExp(`^${marks.replaceAll('.', '\\.')}[ \\t]*$`, 'gm');
    closer.lastIndex = opener.lastIndex;
    const close = closer.exec(text);
    const body = { start: opener.lastIndex, end: close?.index ?? text.length };
    opener.lastIndex = close ? closer.lastIndex : text.length;
    const code = marks.startsWith('/') ? undefined : { body, language: declared ?? suffix, quotes: '' };
    yield { start, end: opener.lastIndex, code };
  }
}
