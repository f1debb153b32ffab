import type { Span } from '../../source/span.js';

/** What a typing rule throws when Flink refuses its input. Whoever applied the rule knows the place. */
export class Misfit extends Error {
  constructor(
    message: string,
    readonly fix?: string,
    /** A narrower place than the whole expression. */
    readonly span?: Span,
  ) {
    super(message);
  }
}

export function misfit(message: string, fix?: string, span?: Span): never {
  throw new Misfit(message, fix, span);
}
