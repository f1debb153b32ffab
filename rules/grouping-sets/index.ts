import { hasGroupingSets } from '../../src/analysis/grouping-sets.js';
import { formatCount, LIMITS } from '../../src/source/limits.js';
import type { Draft } from '../../src/syntax/editing/draft.js';
import { hasSubquery } from '../../src/syntax/walk.js';
import { groupingSetLimit } from '../grouping-set-limit.js';
import type { Rewrite } from '../engine/rule.js';
import { writeExplicitSets } from './explicit-sets.js';
import { siteOf, type Site } from './site.js';
import { unionObstacle } from './union-obstacles.js';
import { writeUnion } from './union.js';

/** Expands ROLLUP, CUBE and GROUPING SETS. A statement that still has a group window was left, and stays as it is. */
export const groupingSets: Rewrite = {
  id: 'grouping-sets',
  severity: 'warning',
  summary: 'Grouping sets that `compile` could not expand',
  explanation:
    'Only `compile` reports it, where it cannot give the form that `--grouping` asks for. The grouping sets stay, which is always valid.',
  example: {
    bad: 'SELECT SUM(qty) FROM sales GROUP BY ROLLUP (${keys});',
    good: 'SELECT SUM(qty) FROM sales GROUP BY ROLLUP (shop, item);',
  },
  applies: ({ selects }, grouping) => grouping !== 'keep' && selects.some(({ node }) => hasGroupingSets(node.groupBy)),
  rewrite(context, draft) {
    if (context.statement.selects.some(({ groupWindows }) => groupWindows.length)) return;
    for (const select of context.statement.selects) {
      const site = siteOf(select, context);
      if (!site) continue;
      const asUnion = context.grouping === 'union' && canBeUnion(site);
      if (asUnion && !writeUnionIfItFits(site, draft)) return;
      if (!asUnion && isPlainText(site)) writeExplicitSets(site, draft);
    }
  },
};

function canBeUnion(site: Site): boolean {
  const obstacle = unionObstacle(site);
  if (!obstacle) return true;
  const message = `the grouping sets were not made a UNION ALL: ${obstacle.message}`;
  site.context.report('warning', { fix: 'keep them as GROUPING SETS', ...obstacle, span: site.groupBy, message });
  return false;
}

/** A union inside a union multiplies the text, so its size is checked before it is made. */
function writeUnionIfItFits(site: Site, draft: Draft): boolean {
  const { context, select, groupBy, sets } = site;
  const inner = draft.take(select.extent);
  const length = inner.reduce((sum, { text }) => sum + text.length, select.extent.end - select.extent.start);
  if (length * sets.length <= context.room - draft.growth) {
    writeUnion(site, inner, draft);
    return true;
  }
  const message = `as a UNION ALL this would take the script past ${formatCount(LIMITS.characters)} characters`;
  context.report('error', { span: groupBy, message, fix: 'pass --grouping sets' }, groupingSetLimit.id);
  return false;
}

/** Keys are copied into several sets, which is safe only for text that means the same everywhere. */
function isPlainText({ context, groupBy, keys }: Site): boolean {
  const placeholder = groupBy.elements.some(
    (element) => (element.kind === 'rollup' || element.kind === 'cube') && element.elements.some(isPlaceholder),
  );
  const templated = placeholder || context.layout.triviaIn(groupBy).some(({ kind }) => kind === 'directive');
  if (!templated && ![...keys.values()].some(hasSubquery)) return true;
  const reason = templated ? 'a template may stand for several keys' : 'a key holds a subquery';
  context.report('warning', {
    span: groupBy,
    message: `the grouping sets were left as they are: ${reason}`,
    fix: 'list the sets by hand',
  });
  return false;
}

function isPlaceholder(element: Site['groupBy']['elements'][number]): boolean {
  return element.kind === 'name' && element.parts[0].form === 'placeholder';
}
