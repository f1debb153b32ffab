import type { Span } from '../source/span.js';

/** Turns each match of a global pattern to spaces, so that offsets stay true. */
export function blanked(text: string, pattern: RegExp): string {
  return text.replace(pattern, (match) => ' '.repeat(match.length));
}

/** The spans are in order, and do not overlap. */
export function withSpansBlanked(text: string, spans: readonly Span[]): string {
  const heads = spans.map(
    ({ start, end }, index) => text.slice(spans[index - 1]?.end ?? 0, start) + ' '.repeat(end - start),
  );
  return heads.join('') + text.slice(spans.at(-1)?.end ?? 0);
}
