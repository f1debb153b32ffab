import { plainReference } from '../../src/analysis/bind/names.js';
import { hasGroupingSets } from '../../src/analysis/grouping-sets.js';
import type { Draft } from '../../src/syntax/editing/draft.js';
import { tokensIn } from '../../src/syntax/lexer.js';
import type { Expression } from '../../src/syntax/tree/index.js';
import { streams } from '../engine/rule.js';
import type { Site } from './site.js';
import { KEEP, leave, type Verdict } from './verdict.js';

/*
 * Flink knows that one bound of a group window and its keys make a row unique, and drops a GROUP BY or a DISTINCT on
 * them. Of a TVF aggregate it knows that only for both bounds, so the same clause would become a plain aggregate.
 */

export function* judgeNeedlessGrouping(site: Site): Iterable<Verdict> {
  const { window, keys, select, context } = site;
  const isConstant = (key: Expression): boolean => {
    const column = plainReference(key, context.analysis.references)?.column;
    return key.kind === 'literal' || (column !== undefined && context.analysis.sureReach.fixes.has(column));
  };
  for (const use of window.uses) {
    if (use.kind !== 'regroupOnOneBound' || ![...keys].every(([id, key]) => use.keys.has(id) || isConstant(key)))
      continue;
    if (use.select === select.node && hasNeedlessDistinct(site)) {
      yield {
        action: 'note',
        reason: 'its DISTINCT, which changes no row, was removed',
        detail: 'Over a TVF it would make the job emit updates.',
      };
      continue;
    }
    const clause = use.select.groupBy && use.select !== select.node ? 'GROUP BY' : 'DISTINCT';
    yield leave(
      `the ${clause} of the SELECT on line ${context.lineOf(use.select.start)} has only one of its bounds`,
      'Over a group window Flink can drop that step. Over a TVF it runs a plain aggregate, which emits updates and keeps its state for ever.',
      `${KEEP}, or remove that step, whose groups each hold one row`,
    );
  }
}

export function dropNeedlessDistinct(site: Site, draft: Draft): void {
  if (!hasNeedlessDistinct(site)) return;
  const { node } = site.select;
  const { text } = draft.layout.script;
  const [, distinct] = tokensIn(text, { start: node.start, end: node.items[0].start });
  if (!distinct) return;
  const spaced = text[distinct.start - 1] === ' ' && /\s/.test(text.charAt(distinct.end));
  draft.overwrite({ start: distinct.start - (spaced ? 1 : 0), end: distinct.end }, '');
}

function hasNeedlessDistinct({ window, keys, select: { node }, context }: Site): boolean {
  if (!node.distinct || hasGroupingSets(node.groupBy) || !streams(context.statement)) return false;
  return window.uses.some(
    (use) =>
      use.kind === 'regroupOnOneBound' && use.select === node && [...keys.keys()].every((id) => use.keys.has(id)),
  );
}
