import { GROUPING_FUNCTIONS, isAggregateCall } from '../../src/analysis/functions.js';
import type { Draft } from '../../src/syntax/editing/draft.js';
import { backQuoted, FreshNames, type Spelled } from '../../src/syntax/editing/fresh-names.js';
import { spelling, writtenName } from '../../src/syntax/editing/select-items.js';
import { lastPart, type Expression } from '../../src/syntax/tree/index.js';
import { findNode, withoutParentheses } from '../../src/syntax/walk.js';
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
  const as = layout.keywordsLike(node.start)('AS');
  outputs.forEach((output, item) => {
    const written = writtenName(item, layout);
    // A SELECT that does not aggregate numbers its columns in another way, so each gets its name in writing.
    const name = written?.name === output.name ? written : backQuoted(output.name);
    let column = written?.name;
    if (isLifted(item.expression)) {
      wholeItems.add(item.expression);
      column = lift(withoutParentheses(item.expression), () => itemNames.claim(name, `${name.name}_again`)).name;
    } else if (!item.alias && name.name === `EXPR$${node.items.indexOf(item)}`) return;
    if (!item.alias) {
      if (column !== name.name) draft.append(item.end, ` ${as} ${name.text}`);
    } else if (wholeItems.has(item.expression) && column === name.name)
      draft.replace({ start: item.expression.end, end: item.end }, '');
    else if (name !== written) draft.replace(item.alias, name.text);
  });
  for (const expression of groupedExpressions(site)) {
    if (wholeItems.has(expression) || expression === node.having?.body) continue;
    site.matcher.walk(expression, (inner) => {
      if (inner.kind === 'parenthesized' || !isLifted(inner)) return true;
      lift(inner, () =>
        otherNames.claim(inner.kind === 'name' ? spelling(lastPart(inner), layout) : undefined, 'group_value'),
      );
      return false;
    });
  }
  return [...columns.values()];
}
