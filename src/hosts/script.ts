import { firstAtOrAfter, type Span } from '../source/span.js';
import type { Item, SettingItem, SqlItem } from './contents.js';
import type { Embedding } from './embedding.js';
import { MODE, ZONE } from './settings.js';
import { outlineOf } from './sql-text.js';

/** A part of a script that stands in the host file: one string, fence, cell or scalar. */
export interface Piece {
  /** In the script. */
  readonly span: Span;
  readonly sql: Embedding;
  /** The program builds other queries on it, or lets other code do so. */
  readonly handedOn?: boolean;
  /** The program changes the text before Flink sees it. */
  readonly isTemplate?: boolean;
}

/** All the SQL of one file, with statements added for what its host code sets. */
export interface EmbeddedScript {
  readonly text: string;
  /** False when the file itself is the script. */
  readonly embedded: boolean;
  readonly pieces: readonly Piece[];
  toHost(span: Span): Span;
}

type Content = Exclude<Item, { kind: 'stray' }>;

/** The line break ends a comment on the piece's last line. */
const SEPARATOR = '\n;\n';

export function scriptOf(items: readonly Content[], embedded: boolean): EmbeddedScript {
  let text = '';
  const pieces: Piece[] = [];
  const origins: { at: number; toHost: (span: Span) => Span }[] = [];
  for (const item of inRunningOrder(items)) {
    if (text) text += SEPARATOR;
    if (item.kind !== 'sql') {
      origins.push({ at: text.length, toHost: () => item.span });
      text += statementFor(item);
      continue;
    }
    const { sql, handedOn, view, isTemplate } = item;
    const at = text.length;
    if (view !== undefined) text += `CREATE TEMPORARY VIEW \`${view}\` AS `;
    const span = { start: text.length, end: text.length + sql.text.length };
    const local = (offset: number): number => Math.min(Math.max(0, offset - span.start), sql.text.length);
    origins.push({ at, toHost: ({ start, end }) => sql.toOuter({ start: local(start), end: local(end) }) });
    pieces.push({ span, sql, handedOn, isTemplate });
    text += sql.text;
  }
  const toHost = (span: Span): Span =>
    origins[firstAtOrAfter(origins, span.start + 1, ({ at }) => at) - 1]?.toHost(span) ?? span;
  return { text, embedded, pieces, toHost };
}

/** The piece that holds an offset of the script. */
export function pieceAt({ pieces }: EmbeddedScript, offset: number): Piece | undefined {
  return pieces[firstAtOrAfter(pieces, offset + 1, ({ span }) => span.start) - 1];
}

export function isHandedOn(script: EmbeddedScript, offset: number): boolean {
  return pieceAt(script, offset)?.handedOn === true;
}

function statementFor(item: Exclude<Content, SqlItem>): string {
  if (item.kind === 'setting') return `SET '${item.key}' = '${item.value ?? '${computed}'}'`;
  return `CREATE TEMPORARY FUNCTION \`${item.name}\` AS 'host.${item.name}' LANGUAGE PYTHON`;
}

/** A program's settings and definitions hold wherever in the file they stand, so they go first. */
function inRunningOrder(items: readonly Content[]): Content[] {
  const placed = items.map((item) => ({
    item,
    at: (item.kind === 'sql' ? item.sql.toOuter({ start: 0, end: 0 }) : item.span).start,
  }));
  const sorted = placed.sort((a, b) => a.at - b.at).map(({ item }) => item);
  const settings = sorted.filter((item): item is SettingItem => item.kind === 'setting' && !item.inOrder);
  const changesMode = new Set(settings.filter(({ key }) => key === MODE).map(({ value }) => value)).size > 1;
  const definitions = soleDefinitions(sorted.filter((item) => item.kind === 'sql'));
  const staysInPlace = (item: Content): boolean =>
    item.kind === 'setting'
      ? Boolean(item.inOrder) || (changesMode && item.key === MODE)
      : item.kind === 'sql' && !definitions.has(item);
  return [
    ...[...new Set(settings.map(({ key }) => key))].flatMap((key) =>
      safest(settings.filter((item) => item.key === key)),
    ),
    ...sorted.filter(({ kind }) => kind === 'pythonAggregate'),
    ...definitions,
    ...sorted.filter(staysInPlace),
  ];
}

/** Of several values for one key, any may be in force: a zone is then unknown, and firing is on. */
function safest(settings: readonly SettingItem[]): SettingItem[] {
  const [first] = settings;
  // If the program computes its zone, the user's word on it stands.
  if (!first || (first.key === ZONE && settings.every(({ value }) => value === undefined))) return [];
  if (first.key === ZONE)
    return [settings.every(({ value }) => value === first.value) ? first : { ...first, value: undefined }];
  return [settings.find(({ value }) => value?.toLowerCase() !== 'false') ?? first];
}

const DEFINITION =
  /\bCREATE\s+(?:TEMPORARY\s+)?(?:SYSTEM\s+)?(?:TABLE|FUNCTION)\s+(?:IF\s+NOT\s+EXISTS\s+)?([^\s(]+)/gi;

/** The strings of a program that hold the only definitions of some tables or functions, and need no other. */
function soleDefinitions(items: readonly SqlItem[]): Set<SqlItem> {
  const texts = items.map(({ inProgram, sql }) => (inProgram ? outlineOf(sql.text).uncommented : ''));
  // After USE, the same words name another table.
  if (texts.some((text) => /^\s*USE\s/i.test(text))) return new Set();
  const names = texts.map((text) => [...text.matchAll(DEFINITION)].map(([, name = '']) => name.replaceAll('`', '')));
  const counts = new Map<string, number>();
  for (const name of names.flat()) counts.set(name, (counts.get(name) ?? 0) + 1);
  const isSole = (own: readonly string[] = []): boolean =>
    own.length > 0 && own.every((name) => counts.get(name) === 1);
  return new Set(items.filter((_, index) => isSole(names[index]) && !/\b(?:SELECT|LIKE)\b/i.test(texts[index] ?? '')));
}
