import { asAuxiliary, BOUND_NAMES, isGroupWindowCall } from '../../src/analysis/windows.js';
import { flatMap } from '../../src/source/lists.js';
import { contains, spanOf, type Span } from '../../src/source/span.js';
import type { Draft } from '../../src/syntax/editing/draft.js';
import { spelled, type Spelled } from '../../src/syntax/editing/fresh-names.js';
import { keepItemName, nameAt } from '../../src/syntax/editing/select-items.js';
import { lastPart, type Expression, type GroupingElement, type Name } from '../../src/syntax/tree/index.js';
import { isGroupingConstruct, walk, withoutParentheses } from '../../src/syntax/walk.js';
import { clashingItems, groupedBounds } from './clashing-items.js';
import type { InputPlan } from './input-plan.js';
import type { Projection } from './projection.js';
import type { Site } from './site.js';

const BOUNDS = { start: spelled(BOUND_NAMES.start), end: spelled(BOUND_NAMES.end), time: spelled(BOUND_NAMES.time) };

/**
 * Makes the SELECT's expressions read the TVF's columns. Returns the alias that the TVF must have for them, if any.
 * `projection` is present if the TVF's input lists its columns.
 */
export function editExpressions(
  site: Site,
  input: InputPlan,
  projection: Projection | undefined,
  draft: Draft,
): string | undefined {
  const { select, context, window, groupBy } = site;
  const { node, place } = select;
  const { layout, analysis, statement } = context;
  const table = projection ? undefined : tableName(site);
  let alias = select.seenBySubquery ? table : undefined;
  const columnOf = new Map<Expression, string>();
  const namedItems = place.ordered || node.qualify ? [...select.outputs] : undefined;
  const itemsByName = namedItems && new Map(namedItems.map(([item, { name }]) => [name, item]));

  const put = (expression: Expression, span: Span, column: Spelled): void => {
    // In ORDER BY and QUALIFY a bare name means a result column first.
    const seesResult = expression.start >= (node.qualify?.start ?? node.end);
    const rival = seesResult ? itemsByName?.get(column.name) : undefined;
    const hidden = rival && statement.identity.of(rival.expression) !== statement.identity.of(expression);
    const text = hidden ? `${(alias ??= table ?? 'windowed')}.${column.text}` : column.text;
    if (text !== layout.textOf(span)) draft.replace(span, text);
    if (span.end === expression.end) columnOf.set(expression, column.name);
  };
  const editName = (name: Name): void => {
    const reference = analysis.references.get(name);
    if (reference?.scope !== select.scope) return;
    const qualifier = reference.qualifiers ? name.parts[reference.qualifiers - 1] : undefined;
    const identifier = name.parts[reference.qualifiers];
    const column = projection?.ofName(name);
    if (column && identifier) return put(name, spanOf(name, identifier), column);
    if (!qualifier) return;
    alias = table;
    // The TVF's alias has no catalog or database.
    if (reference.qualifiers > 1) draft.replace(spanOf(name, qualifier), layout.textOf(qualifier));
  };

  const wholeSets = groupBy.elements.some(isGroupingConstruct)
    ? new Set(flatMap(groupBy.elements, setsOfOneKey))
    : undefined;
  const windowCalls = new Set<Expression>();
  for (const { call } of select.groupWindows) windowCalls.add(call);
  const editNode = (inner: Expression): boolean => {
    const auxiliary = asAuxiliary(inner);
    // Only as the window's time does PROCTIME() mean the input's column.
    const isKey =
      projection &&
      window.kind === 'SESSION' &&
      inner.kind !== 'parenthesized' &&
      site.keys.has(statement.identity.of(inner));
    const computed = isKey ? projection.ofComputed(inner) : undefined;
    if (auxiliary) put(inner, inner, BOUNDS[auxiliary.role]);
    else if (isGroupWindowCall(inner) && windowCalls.has(inner) && contains(groupBy, inner)) {
      const bounds = groupedBounds(site).join(', ');
      draft.replace(inner, wholeSets?.has(inner) ? `(${bounds})` : bounds);
    } else if (computed) put(inner, inner, computed);
    else if (inner.kind === 'name') editName(inner);
    else return true;
    return false;
  };
  for (const expression of site.expressions) walk(expression, editNode);
  if (node.where && !input.takesWhere) walk(node.where.body, editNode);

  const clashing = new Set(clashingItems(site));
  const as = layout.keywordsLike(node.start)('AS');
  node.items.forEach((item, position) => {
    const column = columnOf.get(withoutParentheses(item.expression));
    const nameMatters =
      place.named || place.ordered !== undefined || node.qualify !== undefined || item.alias !== undefined;
    if (column !== undefined && nameMatters && !clashing.has(item))
      keepItemName(item, nameAt(item, position, layout), column, as, draft);
  });
  return alias;
}

/** What qualifies the columns of the one table in FROM. */
function tableName({ from: { body }, context: { layout } }: Site): string | undefined {
  if (body.kind === 'join') return undefined;
  const identifier = body.alias?.name ?? (body.kind === 'namedTable' ? lastPart(body.name) : undefined);
  return identifier && layout.textOf(identifier);
}

/** The keys that stand in a construct with no parentheses of their own. */
function setsOfOneKey(element: GroupingElement): Expression[] {
  if (!isGroupingConstruct(element)) return [];
  return element.elements.flatMap((inner) => (isGroupingConstruct(inner) ? setsOfOneKey(inner) : [inner]));
}
