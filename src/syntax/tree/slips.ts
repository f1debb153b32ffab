import type { Problem } from '../../source/diagnostic.js';
import type { Span } from '../../source/span.js';

/** A version of Flink whose grammar differs from that of the one before. */
export type GrammarVersion = '1.16' | '1.17' | '1.18' | '1.20' | '2.0' | '2.1' | '2.2' | '2.3';

/** Syntax that the parser reads, though Flink refuses it. */
export interface Slip extends Span {
  readonly problem: Omit<Problem, 'span'>;
  readonly acceptedFrom?: GrammarVersion;
}

/** A name without back quotes that some version of Flink reserves. */
export interface KeywordName extends Span {
  /** In upper case. */
  readonly word: string;
  /** Flink takes the word where it is `accepted`. Where it is `doubtful`, the author may have meant the keyword. */
  readonly standing: 'refused' | 'doubtful' | 'accepted';
}
