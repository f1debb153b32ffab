import type { Problem } from '../source/diagnostic.js';
import type { Span } from '../source/span.js';
import { nest, type Embedding } from './embedding.js';
import type { HostKind } from './file-kinds.js';

/** One or more whole statements. */
export interface SqlItem {
  readonly kind: 'sql';
  readonly sql: Embedding;
  /** In a program, strings need not stand in the order in which they run. */
  readonly inProgram?: boolean;
  /** The name under which the program registers this query. */
  readonly view?: string;
  /** The program changes the text before Flink sees it. */
  readonly isTemplate?: boolean;
  /** The program builds other queries on it, or lets other code do so. */
  readonly handedOn?: boolean;
}

/** An option that the host sets. A value that is computed is undefined. */
export interface SettingItem {
  readonly kind: 'setting';
  readonly span: Span;
  readonly key: string;
  readonly value: string | undefined;
  /** Whether it holds only from here on. */
  readonly inOrder?: boolean;
}

/** What a host holds, with spans in the host's text. */
export type Item =
  | SqlItem
  | SettingItem
  | { readonly kind: 'pythonAggregate'; readonly span: Span; readonly name: string }
  /** A group window in text that cannot be compiled. */
  | ({ readonly kind: 'stray' } & Problem);

/** Finds the items of a text that one host holds in the language of another. */
export type ItemReader = (text: string, kind: HostKind) => Item[];

/** The items of an embedded text, as items of the text around it. */
export function lifted(items: readonly Item[], outer: Embedding): Item[] {
  return items.map((item) =>
    item.kind === 'sql' ? { ...item, sql: nest(item.sql, outer) } : { ...item, span: outer.toOuter(item.span) },
  );
}
