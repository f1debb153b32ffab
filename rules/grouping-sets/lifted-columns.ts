import { GROUPING_FUNCTIONS, isAggregateCall } from '../../src/analysis/functions.js';
import type { Draft } from '../../src/syntax/editing/draft.js';
import { FreshNames, type Spelled } from '../../src/syntax/editing/fresh-names.js';
import { keepItemName, nameAt, spelling } from '../../src/syntax/editing/select-items.js';
import { lastPart, type Expression } from '../../src/syntax/tree/index.js';
import { findNode, walk, withoutParentheses } from '../../src/syntax/walk.js';
import type { Site } from './site.js';
import { groupedExpressions } from './union-obstacles.js';

export interface LiftedColumn {
  readonly expression: Expression;
  readonly name: Spelled;
}

/**
 * For a SELECT that stays above the UNION ALL: replaces each largest expression that one branch can compute with a
 * column of the union, and returns those columns.
 */
export function liftColumns(site: Site, draft: Draft): LiftedColumn[] {
  const {
    select: { node, outputs },
    context,
  } = site;
  const { layout, analysis, statement } = context;
  const needsOtherRows = (inner: Expression): boolean =>
    (inner.kind === 'call' && inner.over !== undefined) ||
    (inner.kind === 'name' && inner.start >= (node.qualify?.start ?? node.end) && !analysis.references.has(inner));
  const needsGroup = (inner: Expression): boolean =>
    inner.kind === 'subquery' ||
    isAggregateCall(inner) ||
    (inner.kind === 'call' && GROUPING_FUNCTIONS.has(inner.key)) ||
    (inner.kind === 'name' && analysis.references.has(inner));
  const isLifted = (inner: Expression): boolean =>
    !findNode(inner, needsOtherRows) && findNode(inner, needsGroup) !== undefined;

  const itemNames = new FreshNames();
  const otherNames = new FreshNames([...outputs.values()].map(({ name }) => name));
  const columns = new Map<number, LiftedColumn>();
  const lift = (expression: Expression, choose: () => Spelled): Spelled => {
    const id = statement.identity.of(expression);
    const column = columns.get(id) ?? { expression, name: choose() };
    columns.set(id, column);
    if (layout.textOf(expression) !== column.name.text) draft.replace(expression, column.name.text);
    return column.name;
  };

  const wholeItems = new Set<Expression>();
  node.items.forEach((item, position) => {
    if (!isLifted(item.expression)) return;
    wholeItems.add(item.expression);
    const name = nameAt(item, position, layout);
    const column = lift(withoutParentheses(item.expression), () => itemNames.claim(name, `${name.name}_again`));
    keepItemName(item, name, column.name, layout.keywordsLike(node.start)('AS'), draft);
  });
  for (const expression of groupedExpressions(site)) {
    if (wholeItems.has(expression) || expression === node.having?.body) continue;
    walk(expression, (inner) => {
      if (inner.kind === 'parenthesized' || !isLifted(inner)) return true;
      lift(inner, () =>
        otherNames.claim(inner.kind === 'name' ? spelling(lastPart(inner), layout) : undefined, 'group_value'),
      );
      return false;
    });
  }
  return [...columns.values()];
}
