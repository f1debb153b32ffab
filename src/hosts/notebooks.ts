import { blanked } from './blanking.js';
import { lifted, type Item, type ItemReader } from './contents.js';
import { nest, sliceOf, type Embedding } from './embedding.js';
import { kindNamed, type HostKind } from './file-kinds.js';
import { jsonEscaper, jsonLiteral, jsonStrings } from './json-strings.js';

import type { Literal } from './quoting/parts.js';
import { embeddingOf } from './quoting/write-back.js';
import { MODE, settingsIn } from './settings.js';
import { sqlItems, sqlOrStrays, straysInText } from './strays.js';

interface Cell {
  readonly source: Embedding;
  readonly type?: string;
}

const UNKNOWN_CELL = 'its cell is in no language that wsqlc reads';

export function notebookItems(json: string, kind: 'zeppelin' | 'jupyter', read: ItemReader): Item[] {
  try {
    JSON.parse(json.replace(/^\uFEFF/, ''));
  } catch {
    return straysInText(json, 'the notebook is not valid JSON');
  }
  const { cells, language } = cellsOf(json);
  if (kind === 'zeppelin') {
    const hasBatch = cells.some(({ source }) => /^\s*%\w+\.bsql\b/.test(source.text));
    return cells.flatMap(({ source }) => paragraphItems(source, hasBatch, read));
  }
  return cells.flatMap(({ source, type }) => {
    if (type === 'markdown') return itemsAs('markdown', source, read);
    const magic = /^\s*%%(\w+).*/.exec(source.text);
    if (!magic) return itemsAs(type === 'raw' ? undefined : kindNamed(language), source, read);
    const name = magic[1] ?? '';
    const timed = /^(?:time|timeit|capture)$/.test(name);
    return itemsAs(/sql/i.test(name) ? 'sql' : kindNamed(timed ? language : name), after(source, magic[0]), read);
  });
}

/** A paragraph opens with its interpreter, as in `%flink.ssql(type=update)`. */
function paragraphItems(source: Embedding, hasBatch: boolean, read: ItemReader): Item[] {
  const [header = '', interpreter] = /^\s*%([\w.-]+)(?:\((?:"[^"\n]*"|[^)"])*\))?/.exec(source.text) ?? [];
  const body = after(source, header);
  if (interpreter === undefined) {
    const sql = sqlOrStrays(body, UNKNOWN_CELL);
    return sql.some(({ kind }) => kind === 'sql') ? sql : itemsAs('scala', body, read);
  }
  if (interpreter.endsWith('conf')) return lifted(settingsIn(blanked(body.text, /#.*/g)), body);
  if (/(?:^|\.)[sb]sql$/.test(interpreter)) {
    const [span, value] = [
      source.toOuter({ start: 0, end: header.length }),
      /bsql$/.test(interpreter) ? 'batch' : 'streaming',
    ];
    const mode: Item[] = hasBatch ? [{ kind: 'setting', span, key: MODE, value, inOrder: true }] : [];
    return [...mode, ...sqlItems(body)];
  }
  if (/pyflink|python/.test(interpreter)) return itemsAs('python', body, read);
  return itemsAs(/^flink(?:\.scala)?$/.test(interpreter) ? 'scala' : kindNamed(interpreter), body, read);
}

function itemsAs(kind: HostKind | undefined, source: Embedding, read: ItemReader): Item[] {
  if (kind === 'sql') return sqlItems(source);
  return kind ? lifted(read(source.text, kind), source) : sqlOrStrays(source, UNKNOWN_CELL);
}

function after(source: Embedding, header: string): Embedding {
  return nest(sliceOf(source.text, { start: header.length, end: source.text.length }), source);
}

function cellsOf(json: string): { cells: Cell[]; language: string } {
  const escape = jsonEscaper(json);
  const found = new Map<unknown, { lines: Literal[]; isList?: boolean; type?: string }>();
  let language = 'python';
  for (const string of jsonStrings(json)) {
    const [list, index, field, line] = string.path;
    const value = (): string => json.slice(string.start + 1, string.end - 1);
    if (list === 'metadata' && index === 'kernelspec' && field === 'language') language = value();
    if (list !== 'cells' && list !== 'paragraphs') continue;
    const cell = found.get(index) ?? { lines: [] };
    found.set(index, cell);
    if (field === 'cell_type') cell.type = value();
    if (field !== (list === 'cells' ? 'source' : 'text')) continue;
    cell.lines.push(jsonLiteral(json, string, escape));
    cell.isList = line !== undefined;
  }
  const cells = [...found.values()].map(({ lines, isList, type }) => ({
    source: embeddingOf(json, lines, { operator: ', ', lineJoint: isList ? ', ' : undefined }),
    type,
  }));
  return { cells, language };
}
