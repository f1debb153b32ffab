import type { Span } from '../source/span.js';
import { blanked } from './blanking.js';
import { lifted, type Item, type SqlItem } from './contents.js';
import type { Embedding } from './embedding.js';
import { groupWindowCalls, outlineOf, startsLikeSql, type WindowCall } from './sql-text.js';

export const BY_HAND = 'put the statement through "wsqlc compile", and copy the result back';

export function stray({ name, start, end }: WindowCall, reason: string, fix = BY_HAND): Item {
  const span: Span = { start, end };
  return { kind: 'stray', span, message: `${name} was left as it is: ${reason}`, fix };
}

const COMMENT_LINE = /^[ \t]*(?:\/\/|--|#|\/?\*[ *]).*/gm;

/** The group windows of whole queries in a text whose syntax is unknown. A mention in a sentence is none. */
export function straysInText(text: string, reason: string): Item[] {
  const live = blanked(text, COMMENT_LINE);
  const inQuery = ({ start, afterGroupBy }: WindowCall): boolean => {
    // Prose writes TUMBLE(...), with no second argument.
    if (!/^[^)]*,|^\w+\s*\([^)]*[({]/.test(live.slice(start, start + 300))) return false;
    const before = live.slice(Math.max(0, start - 10_000), start);
    return (
      (afterGroupBy || /group\s+by/i.test(before.slice(-500))) && /select\b/i.test(before) && /from\b/i.test(before)
    );
  };
  return groupWindowCalls(live)
    .filter(inQuery)
    .map((call) => stray(call, reason));
}

/** Text that should be SQL. One with an open quote or comment would swallow the statements after it in the script. */
export function sqlItems(sql: Embedding, facts: Omit<SqlItem, 'kind' | 'sql'> = {}): Item[] {
  if (outlineOf(sql.text).closed) return [{ kind: 'sql', sql, ...facts }];
  const calls = groupWindowCalls(blanked(sql.text, /--.*/g));
  const strays = calls.map((call) => stray(call, 'its SQL has a quote or a comment that never ends', 'close it'));
  return lifted(strays, sql);
}

/** Text that may be SQL or anything else. */
export function sqlOrStrays(text: Embedding, reason: string): Item[] {
  return startsLikeSql(outlineOf(text.text).bare) ? sqlItems(text) : lifted(straysInText(text.text, reason), text);
}
