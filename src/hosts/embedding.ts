import type { Edit } from '../source/edits.js';
import type { Span } from '../source/span.js';

/** A text that stands inside another: a query in a string, a string in a cell, a cell in a notebook. */
export interface Embedding {
  readonly text: string;
  toOuter(span: Span): Span;
  /**
   * The edits of the outer text that have the effect of these.
   *
   * @throws CannotEdit
   */
  lift(edits: readonly Edit[]): Edit[];
}

/** Its message completes "TUMBLE was left as it is: …". */
export class CannotEdit extends Error {}

export function sliceOf(outer: string, { start, end }: Span): Embedding {
  const toOuter = (span: Span): Span => ({ start: span.start + start, end: span.end + start });
  return {
    text: outer.slice(start, end),
    toOuter,
    lift: (edits) => edits.map((edit) => ({ ...toOuter(edit), text: edit.text })),
  };
}

export function nest(inner: Embedding, outer: Embedding): Embedding {
  return {
    text: inner.text,
    toOuter: (span) => outer.toOuter(inner.toOuter(span)),
    lift: (edits) => outer.lift(inner.lift(edits)),
  };
}

export function lineEndOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? '\n';
}
