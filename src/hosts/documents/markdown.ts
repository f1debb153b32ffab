import type { Block } from './blocks.js';

const OPENER =
  /^\uFEFF?([ \t>]*)(?:(?:[-*+]|\d+[.)])[ \t]+)?(`{3,99}(?=[^`\r\n]*$)|~{3,99})[ \t{.]*([\w+-]*).*(?:\r\n?|\n|$)|(?<!`)<!--/gm;

/** The fences, and the HTML comments, in which a fence is commented out. */
export function* markdownBlocks(text: string): Iterable<Block> {
  const opener = new RegExp(OPENER);
  const lastCommentEnd = text.lastIndexOf('-->');
  for (let match = opener.exec(text); match; match = opener.exec(text)) {
    const { 1: lead = '', 2: marks, 3: language = '', index: start } = match;
    if (marks === undefined) {
      if (start > lastCommentEnd) continue;
      opener.lastIndex = text.indexOf('-->', start) + '-->'.length;
      yield { start, end: opener.lastIndex };
      continue;
    }
    const closer = new RegExp(`^[ \\t>]*${marks}+[ \\t]*$`, 'gm');
    closer.lastIndex = opener.lastIndex;
    const close = closer.exec(text);
    const body = { start: opener.lastIndex, end: close?.index ?? text.length };
    opener.lastIndex = close ? closer.lastIndex : text.length;
    yield { start, end: opener.lastIndex, code: { body, language, quotes: /^.*> ?/.exec(lead)?.[0] ?? '' } };
  }
}
