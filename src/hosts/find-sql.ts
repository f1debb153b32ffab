import type { Problem } from '../source/diagnostic.js';
import { programItems } from './code/program-items.js';
import type { Item } from './contents.js';
import { sliceOf } from './embedding.js';
import { kindOfFile, type HostKind } from './file-kinds.js';
import { asciidocBlocks } from './documents/asciidoc.js';
import { documentItems } from './documents/blocks.js';
import { markdownBlocks } from './documents/markdown.js';
import { notebookItems } from './notebooks.js';
import { scriptOf, type EmbeddedScript } from './script.js';
import { mayHoldGroupWindow } from './sql-text.js';
import { straysInText } from './strays.js';
import { yamlItems } from './yaml.js';

export interface FoundSql {
  readonly script?: EmbeddedScript;
  /** The group windows that are in no script, with spans in the file. */
  readonly strays: readonly Problem[];
}

/** The SQL of a file, whose name tells its kind. */
export function findSql(name: string, text: string): FoundSql {
  const kind = kindOfFile(name);
  const mayHoldSql = kind === 'sql' || /select|create\s|insert\s/i.test(text) || mayHoldGroupWindow(text);
  if (!mayHoldSql) return { strays: [] };
  const items = kind ? itemsOf(text, kind) : straysInText(text, 'wsqlc does not edit this kind of file');
  const contents = items.filter((item) => item.kind !== 'stray');
  return {
    script: contents.some((item) => item.kind === 'sql') ? scriptOf(contents, kind !== 'sql') : undefined,
    strays: items.filter((item) => item.kind === 'stray').map(({ span, message, fix }) => ({ span, message, fix })),
  };
}

function itemsOf(text: string, kind: HostKind): Item[] {
  switch (kind) {
    case 'sql':
      return [{ kind: 'sql', sql: sliceOf(text, { start: 0, end: text.length }) }];
    case 'markdown':
      return documentItems(text, markdownBlocks(text), itemsOf);
    case 'asciidoc':
      return documentItems(text, asciidocBlocks(text), itemsOf);
    case 'zeppelin':
    case 'jupyter':
      return notebookItems(text, kind, itemsOf);
    case 'yaml':
      return yamlItems(text, itemsOf);
    default:
      return programItems(text, kind);
  }
}
