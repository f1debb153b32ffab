import type { Span } from '../../source/span.js';
import { sliceOf, type Embedding } from '../embedding.js';
import { runsOf, type Literal, type Quoting, type Run } from './parts.js';
import { embeddingOf } from './write-back.js';

/** A literal that stands alone, and so is never closed and opened again. */
export function loneLiteral(
  host: string,
  body: Span,
  runs: readonly Run[],
  quoting: Pick<Quoting, 'escape' | 'lineBreak'>,
): Embedding {
  const literal: Literal = { kind: 'literal', ...body, body, runs, quoting: { open: '', close: '', ...quoting } };
  return embeddingOf(host, [literal]);
}

/** Lines without their margin, which the global `margin` matches. New lines get `lineBreak`, margin included. */
export function withoutMargin(host: string, body: Span, margin: RegExp, lineBreak: string): Embedding {
  const runs = runsOf(host, body, margin, () => '');
  if (runs.every(({ verbatim }) => verbatim)) return sliceOf(host, body);
  return loneLiteral(host, body, runs, { escape: (text) => text, lineBreak });
}
