import { wordSet } from '../keywords.js';
import type { PlacedColumn, TableChange } from '../tree/index.js';
import { parseElement, type TableElements } from './create-table.js';
import type { Cursor } from './cursor.js';
import { parseOneString } from './literals.js';
import { parseAnyWord } from './names.js';

const STORAGE = wordSet('DISTRIBUTION IF PARTITION');

/** What follows the name in ALTER TABLE. Undefined for a form that is not read, such as Hive's ADD COLUMNS. */
export function parseTableChange(cursor: Cursor): TableChange | undefined {
  if (cursor.at('RESET', '(')) {
    cursor.advance();
    return { kind: 'reset', keys: cursor.parenthesizedList(parseOneString) };
  }
  const verb = cursor.acceptOneOf('ADD', 'MODIFY', 'DROP', 'RENAME');
  if (!verb || cursor.at('COLUMN') || cursor.at('COLUMNS') || cursor.at('...')) return undefined;
  if (cursor.token.kind === 'placeholder') return undefined;
  if (STORAGE.has(cursor.token.key)) return { kind: 'storage' };
  if (verb === 'DROP') return parseDropped(cursor);
  if (verb !== 'RENAME') return parseElements(verb === 'ADD' ? 'add' : 'modify', cursor);
  const from = parseAnyWord(cursor);
  cursor.expect('TO');
  return { kind: 'renameColumn', from, to: parseAnyWord(cursor) };
}

function parseDropped(cursor: Cursor): TableChange {
  if (cursor.accept('WATERMARK')) return { kind: 'dropWatermark' };
  // A table has no other constraint than its key.
  if (cursor.acceptAll('PRIMARY', 'KEY') || cursor.accept('CONSTRAINT')) return { kind: 'dropKey' };
  const names = cursor.at('(') ? cursor.parenthesizedList(parseAnyWord) : [parseAnyWord(cursor)];
  return { kind: 'dropColumns', names };
}

function parseElements(kind: 'add' | 'modify', cursor: Cursor): TableChange | undefined {
  const elements: TableElements = { columns: [], elided: false, keyColumns: [], isAltered: true };
  const columns: PlacedColumn[] = [];
  const parseOne = (): void => {
    parseElement(cursor, elements);
    const definition = elements.columns.pop();
    if (!definition) return;
    const place = cursor.accept('FIRST') ? 'first' : cursor.accept('AFTER') ? parseAnyWord(cursor) : undefined;
    columns.push({ definition, place });
  };
  if (cursor.at('(')) cursor.parenthesizedList(parseOne);
  else parseOne();
  const { elided, keyColumns, watermark } = elements;
  const primaryKey = keyColumns.map(({ name }) => name);
  // Without the parentheses that a list needs, more may follow.
  return elided || cursor.at(',') ? undefined : { kind, columns, primaryKey, watermark };
}
