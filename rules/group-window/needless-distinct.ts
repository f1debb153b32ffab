import { hasGroupingSets } from '../../src/analysis/grouping-sets.js';
import type { Draft } from '../../src/syntax/editing/draft.js';
import { tokensIn } from '../../src/syntax/lexer.js';
import { streams } from '../engine/rule.js';
import type { Site } from './site.js';
import type { Verdict } from './verdict.js';

/*
 * Flink knows that one bound of a group window and its keys make a row unique, and drops a DISTINCT on them. Of a TVF
 * aggregate it knows that only for all of its bounds, and only while they are not sealed.
 */

export const DISTINCT_DROPPED: Verdict = {
  action: 'note',
  reason: 'its DISTINCT, which changes no row, was removed',
  detail: 'Over a TVF it could make the job emit updates.',
};

export function hasNeedlessDistinct({ keys, select: { node, outputs }, context: { statement } }: Site): boolean {
  if (!node.distinct || hasGroupingSets(node.groupBy) || !streams(statement)) return false;
  const selected = new Set(node.items.map(({ expression }) => statement.identity.of(expression)));
  return (
    [...outputs.values()].some(({ facts, sources }) => facts.bound && !sources.length) &&
    [...keys].every(([id, key]) => selected.has(id) || key.kind === 'literal')
  );
}

export function dropDistinct({ select: { node } }: Site, draft: Draft): void {
  const { text } = draft.layout.script;
  const [, distinct] = tokensIn(text, { start: node.start, end: node.items[0].start });
  if (!distinct) return;
  const spaced = text[distinct.start - 1] === ' ' && /\s/.test(text.charAt(distinct.end));
  draft.overwrite({ start: distinct.start - (spaced ? 1 : 0), end: distinct.end }, '');
}
