import { sorted } from './lists.js';
import { firstAtOrAfter, type Span } from './span.js';

/** Replaces a span with `text`. An empty span inserts. */
export interface Edit extends Span {
  readonly text: string;
}

/** Insertions at one offset keep the order in which they were made, and precede a replacement that starts there. */
export function sortEdits(edits: readonly Edit[]): Edit[] {
  return sorted(edits, (a, b) => a.start - b.start || a.end - b.end);
}

/** The text of `span` after the edits, which must lie inside it and must not overlap. */
export function applyEdits(text: string, edits: readonly Edit[], span: Span = { start: 0, end: text.length }): string {
  let result = '';
  let offset = span.start;
  for (const edit of sortEdits(edits)) {
    if (edit.start < offset || edit.end > span.end) throw new Error(`edits overlap at offset ${edit.start}`);
    result += text.slice(offset, edit.start) + edit.text;
    offset = edit.end;
  }
  return result + text.slice(offset, span.end);
}

/** Maps a span of the edited text back to the text before the edits. Inserted text maps to what it replaced. */
export function spanMapper(edits: readonly Edit[]): (span: Span) => Span {
  let growth = 0;
  const placed = sortEdits(edits).map((edit) => {
    const start = edit.start + growth;
    growth += edit.text.length - (edit.end - edit.start);
    return { edit, start, end: start + edit.text.length };
  });
  const offsetBefore = (offset: number, side: keyof Span): number => {
    const last = placed[firstAtOrAfter(placed, side === 'start' ? offset + 1 : offset, ({ start }) => start) - 1];
    if (!last) return offset;
    return offset < last.end ? last.edit[side] : last.edit.end + offset - last.end;
  };
  return (span) => ({ start: offsetBefore(span.start, 'start'), end: offsetBefore(span.end, 'end') });
}

/** The other way: maps a span to the edited text. */
export function forwardMapper(edits: readonly Edit[]): (span: Span) => Span {
  let growth = 0;
  const undoing = sortEdits(edits).map(({ start, end, text }) => {
    const at = start + growth;
    growth += text.length - (end - start);
    return { start: at, end: at + text.length, text: ' '.repeat(end - start) };
  });
  return spanMapper(undoing);
}
