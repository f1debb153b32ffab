import type { Span } from '../../source/span.js';
import { lifted, type Item, type ItemReader } from '../contents.js';
import { lineEndOf, nest, type Embedding } from '../embedding.js';
import { kindNamed, type LanguageName } from '../file-kinds.js';
import { withoutMargin } from '../quoting/margins.js';
import { outlineOf, startsLikeSql } from '../sql-text.js';
import { sqlItems, sqlOrStrays, straysInText } from '../strays.js';

/** A part of a document that is not prose: a block of code, or a comment. */
export interface Block extends Span {
  readonly code?: {
    readonly body: Span;
    readonly language: string;
    /** The marks of the block quotes around it. */
    readonly quotes: string;
  };
}

/** The SQL client's prompt, and its mark for a statement that goes on. */
const PROMPTS = /^[ \t]*(?:Flink SQL)?> ?/gm;

export function documentItems(text: string, blocks: Iterable<Block>, read: ItemReader): Item[] {
  const lineEnd = lineEndOf(text);
  let prose = '';
  const items: Item[][] = [];
  for (const { start, end, code } of blocks) {
    prose += text.slice(prose.length, start) + ';'.padEnd(end - start);
    if (!code) continue;
    const depth = code.quotes.split('>').length - 1;
    const margin = depth ? new RegExp(`^(?:[ \\t]*>){1,${depth}} ?`, 'gm') : /(?!)/g;
    items.push(codeItems(withoutMargin(text, code.body, margin, lineEnd + code.quotes), code.language, read));
  }
  prose += text.slice(prose.length);
  // A heading or a list item is no comment.
  return [...items.flat(), ...straysInText(prose.replace(/^[#*]/gm, ' '), 'it is outside any code fence')];
}

function codeItems(code: Embedding, language: string, read: ItemReader): Item[] {
  const { text } = code;
  const kind = language ? kindNamed(language) : languageOfCalls(text);
  if (kind && !['sql', 'markdown', 'asciidoc'].includes(kind)) return lifted(read(text, kind), code);
  const lineBreak = lineEndOf(text) + (/^[ \t]*> /m.exec(text)?.[0] ?? '');
  const prompted = /^[ \t]*Flink SQL>/m.test(text);
  const sql = prompted ? nest(withoutMargin(text, { start: 0, end: text.length }, PROMPTS, lineBreak), code) : code;
  return kind === 'sql' ? sqlItems(sql) : sqlOrStrays(sql, 'its fence is in no language that wsqlc reads');
}

/** For a fence that names no language. The Table API's methods are spelled in one way in Python, and another on the JVM. */
function languageOfCalls(code: string): LanguageName | undefined {
  if (startsLikeSql(outlineOf(code).bare)) return undefined;
  if (/\.(?:execute_sql|sql_query)\(/.test(code)) return 'python';
  if (!/\.(?:executeSql|sqlQuery)\(/.test(code)) return undefined;
  if (/\bstripMargin\b|\b[sf]"/.test(code)) return 'scala';
  return /\btrim(?:Margin|Indent)\b/.test(code) ? 'kotlin' : /^\s*val\s/m.test(code) ? 'scala' : 'java';
}
