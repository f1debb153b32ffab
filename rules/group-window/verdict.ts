/** What a look at one aspect of a group window found. */
export interface Verdict {
  /** Leave the statement; rewrite it and warn; or rewrite it and tell. */
  readonly action: 'leave' | 'check' | 'note';
  /** Completes "TUMBLE was left as it is: …" or "TUMBLE was rewritten, but …". */
  readonly reason: string;
  readonly detail?: string;
  readonly fix?: string;
}

export const KEEP = 'keep the group window, which Flink 2.x still runs';

export const GIVE_SCHEMA = "give the table's DDL with --schema";

export const PLAIN_AGGREGATE =
  'Flink would run the TVF form as a plain aggregate: it emits updates and keeps its state for ever.';

export function leave(reason: string, detail: string | undefined, fix: string = KEEP): Verdict {
  return { action: 'leave', reason, detail, fix };
}

export function check(reason: string, detail: string | undefined, fix: string): Verdict {
  return { action: 'check', reason, detail, fix };
}
