import type { Span } from '../source/span.js';
import { lifted, type Item } from './contents.js';
import { lineEndOf, nest, type Embedding } from './embedding.js';
import { kindNamed, type HostKind } from './file-kinds.js';
import { withoutMargin } from './quoting/margins.js';
import { sqlItems, sqlOrStrays, straysInText } from './strays.js';

export type ItemReader = (text: string, kind: HostKind) => Item[];

interface Fence {
  readonly whole: Span;
  readonly body: Span;
  readonly language: string;
  /** The marks of the block quotes around it. */
  readonly quotes: string;
}

const OPENER =
  /^\uFEFF?([ \t>]*)(?:(?:[-*+]|\d+[.)])[ \t]+)?(`{3,}(?=[^`\r\n]*$)|~{3,})[ \t{.]*([\w+-]*).*(?:\r\n?|\n)|<!--/gm;
/** The SQL client's prompt, and its mark for a statement that goes on. */
const PROMPTS = /^[ \t]*(?:Flink SQL)?> ?/gm;

export function markdownItems(text: string, read: ItemReader): Item[] {
  const lineEnd = lineEndOf(text);
  let prose = '';
  const items: Item[][] = [];
  for (const block of blocksOf(text)) {
    prose += text.slice(prose.length, block.whole.start) + ';'.padEnd(block.whole.end - block.whole.start);
    if (!('body' in block)) continue;
    const depth = block.quotes.split('>').length - 1;
    const margin = depth ? new RegExp(`^(?:[ \\t]*>){1,${depth}} ?`, 'gm') : /(?!)/g;
    items.push(fenceItems(withoutMargin(text, block.body, margin, lineEnd + block.quotes), block.language, read));
  }
  prose += text.slice(prose.length);
  // A heading or a list item is no comment.
  const paragraphs = prose.replace(/^[#*]/gm, ' ');
  return [...items.flat(), ...straysInText(paragraphs, 'it is outside any code fence')];
}

function fenceItems(code: Embedding, language: string, read: ItemReader): Item[] {
  const kind = kindNamed(language);
  if (kind !== undefined && kind !== 'sql' && kind !== 'markdown') return lifted(read(code.text, kind), code);
  const { text } = code;
  const prompted = /^[ \t]*Flink SQL>/m.test(text);
  const lineBreak = lineEndOf(text) + (/^[ \t]*> /m.exec(text)?.[0] ?? '');
  const sql = prompted ? nest(withoutMargin(text, { start: 0, end: text.length }, PROMPTS, lineBreak), code) : code;
  return kind === 'sql' ? sqlItems(sql) : sqlOrStrays(sql, 'its fence is in no language that wsqlc reads');
}

/** The fences, and the HTML comments, whose fences are commented out. */
function* blocksOf(text: string): Iterable<Fence | Pick<Fence, 'whole'>> {
  const opener = new RegExp(OPENER);
  const lastCommentEnd = text.lastIndexOf('-->');
  for (let match = opener.exec(text); match; match = opener.exec(text)) {
    const { 1: lead = '', 2: marks, 3: language = '', index: start } = match;
    if (marks === undefined) {
      if (start > lastCommentEnd || text[start - 1] === '`') continue;
      opener.lastIndex = text.indexOf('-->', start) + '-->'.length;
      yield { whole: { start, end: opener.lastIndex } };
      continue;
    }
    const closer = new RegExp(`^[ \\t>]*${marks}${marks.charAt(0)}*[ \\t]*$`, 'gm');
    closer.lastIndex = opener.lastIndex;
    const close = closer.exec(text);
    const body = { start: opener.lastIndex, end: close?.index ?? text.length };
    opener.lastIndex = close ? closer.lastIndex : text.length;
    yield { whole: { start, end: opener.lastIndex }, body, language, quotes: /^.*> ?/.exec(lead)?.[0] ?? '' };
  }
}
