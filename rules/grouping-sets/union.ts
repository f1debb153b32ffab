import { repetitionsOf } from '../../src/analysis/grouping-sets.js';
import { applyEdits, type Edit } from '../../src/source/edits.js';
import { contains, spanOf, type Span } from '../../src/source/span.js';
import { Draft } from '../../src/syntax/editing/draft.js';
import { indented } from '../../src/syntax/editing/layout.js';
import { writtenName } from '../../src/syntax/editing/select-items.js';
import { findNode, withoutParentheses } from '../../src/syntax/walk.js';
import { Sealer } from '../engine/seal.js';
import { editGrouping, substitute, type Branch } from './branch.js';
import { liftColumns } from './lifted-columns.js';
import { sealedBoundsOf } from './sealed-bounds.js';
import type { Site } from './site.js';
import { groupedExpressions } from './union-obstacles.js';

/** Replaces the SELECT with one plain GROUP BY for each set, under UNION ALL. `inner` are the edits made inside it. */
export function writeUnion(site: Site, inner: readonly Edit[], draft: Draft): void {
  const { node, place } = site.select;
  const { layout } = draft;
  if (site.sets.length > 1 && needsAllSets(site)) return writeUnionBelowSelect(site, inner, draft);
  const keyword = layout.keywordsLike(node.start);
  const union = unionOf(site, (branch) =>
    render(node, inner, draft, (edits) => {
      for (const item of node.items) {
        const replaced = substitute(item.expression, branch, site, edits);
        const name =
          !item.alias && replaced[0] === withoutParentheses(item.expression) ? writtenName(item, layout) : undefined;
        if (name) edits.append(item.end, ` ${keyword('AS')} ${name.text}`);
      }
      if (site.sets.length === 1)
        for (const expression of groupedExpressions(site).slice(node.items.length)) {
          if (expression !== node.having?.body && contains(node, expression))
            substitute(expression, branch, site, edits);
        }
      editGrouping(branch, site, edits);
    }),
  );
  if (site.sets.length > 1 && place.needsSelect)
    draft.overwrite(node, `${keyword('SELECT')} * ${keyword('FROM')} ${inParentheses(union, site)}`);
  else draft.overwrite(node, site.sets.length > 1 && place.setOperand ? inParentheses(union, site) : union);
  for (const edit of inner) if (!contains(node, edit)) draft.overwrite(edit, edit.text);
}

/** DISTINCT, OVER and most of ORDER BY work on the rows of all sets together. */
function needsAllSets(site: Site): boolean {
  const { node, place } = site.select;
  const { references } = site.context.analysis;
  const sortsByResult = place.ordered?.orderBy.every(
    ({ expression }) => expression.kind === 'literal' || (expression.kind === 'name' && !references.has(expression)),
  );
  const hasOver = groupedExpressions(site).some((expression) =>
    findNode(expression, (inner) => inner.kind === 'call' && inner.over !== undefined),
  );
  return node.distinct || node.qualify !== undefined || hasOver || sortsByResult === false;
}

function writeUnionBelowSelect(site: Site, inner: readonly Edit[], draft: Draft): void {
  const {
    select: { node },
    groupBy,
  } = site;
  const { layout } = draft;
  const keyword = layout.keywordsLike(node.start);
  const grouped = spanOf(node.from ?? node.where ?? groupBy, node.having ?? groupBy);
  const columns = liftColumns(site, draft);
  const beforeFrom = layout.spansLines(node) ? layout.breakLike(node.start) : ' ';
  const union = unionOf(site, (branch) => {
    const items = columns.map(({ expression, name }) => {
      const text = render(expression, inner, draft, (edits) => void substitute(expression, branch, site, edits));
      return text === name.text ? text : `${text} ${keyword('AS')} ${name.text}`;
    });
    return `${keyword('SELECT')} ${items.join(', ') || '1'}${beforeFrom}${render(grouped, inner, draft, (edits) => editGrouping(branch, site, edits))}`;
  });
  draft.overwrite(grouped, `${keyword('FROM')} ${inParentheses(union, site)}`);
}

function unionOf(site: Site, write: (branch: Branch) => string): string {
  const { layout } = site.context;
  const { start } = site.select.node;
  const repetitions = repetitionsOf(site.sets);
  const line = layout.breakLike(start);
  const { sealed } = sealedBoundsOf(site);
  const sealer = new Sealer(layout.textOf(site.select.node), layout.keywordsLike(start));
  return site.sets
    .map((set, index) => write({ set, repetition: repetitions[index] ?? 0, sealed, sealer }))
    .join(`${line}${layout.keywordsLike(start)('UNION ALL')}${line}`);
}

/** The text of a span with its inner edits and those that `edit` makes. */
function render(span: Span, inner: readonly Edit[], { layout }: Draft, edit: (edits: Draft) => void): string {
  const edits = new Draft(layout);
  for (const earlier of inner) if (contains(span, earlier)) edits.overwrite(earlier, earlier.text);
  edit(edits);
  return applyEdits(layout.script.text, edits.edits, span);
}

function inParentheses(sql: string, { select: { node }, context: { layout } }: Site): string {
  return `(${layout.breakLike(node.start, 1)}${indented(sql, layout.indentUnit)}${layout.breakLike(node.start)})`;
}
