import type { GroupingElement, Ordered, Query, Select, SelectItem, Values } from '../syntax/tree/index.js';
import { functionOf, orderOf, windowOf } from './calls.js';
import { expressionOf, itemsOf, listOf } from './expressions.js';
import { fromOf } from './from.js';
import { columnOf, identifierOf } from './leaves.js';
import { refuse, type Source, type TheirNode } from './source.js';

/** A SELECT that is still being linked to its neighbours. */
type Link = Record<string, unknown>;

/** The format holds a query as a chain of SELECTs, each with the set operator that follows it. */
export function selectOf(query: Query, source: Source): TheirNode {
  const chain = chainOf(query, source);
  chain.forEach((link, index) => index + 1 < chain.length && (link._next = chain[index + 1]));
  return chain[0] as Link;
}

export function valuesOf({ rows }: Values, source: Source): TheirNode {
  return { type: 'values', values: rows.map((row) => listOf(itemsOf(row, source))) };
}

function chainOf(query: Query, source: Source): Link[] {
  switch (query.kind) {
    case 'select':
      return [plainSelectOf(query, source)];
    case 'parenthesizedQuery':
      return chainOf(query.inner, source);
    case 'setOperation':
      return query.operands.flatMap((operand, index) => {
        const chain = chainOf(operand, source);
        const last = chain.at(-1) as Link;
        if (operand.kind === 'parenthesizedQuery') {
          if (chain.length > 1) refuse('a set operation in parentheses inside another', operand);
          last.parentheses_symbol = true;
        }
        if (index + 1 < query.operands.length) last.set_op = query.operator.toLowerCase() + (query.all ? ' all' : '');
        return chain;
      });
    case 'with': {
      const chain = chainOf(query.body, source);
      const first = chain[0] as Link;
      if (first.with || first.parentheses_symbol) refuse('WITH before a second WITH, or before parentheses', query);
      first.with = query.definitions.map(({ name, columns, query: body }) => ({
        name: { type: 'default', value: identifierOf(name) },
        stmt: { ast: selectOf(body, source) },
        columns: columns?.map((column) => columnOf([identifierOf(column)])) ?? null,
      }));
      return chain;
    }
    case 'ordered':
      return orderedOf(query, source);
    case 'values':
      return refuse('VALUES outside INSERT and FROM', query);
    case 'tableQuery':
      return refuse('TABLE as a query', query);
  }
}

/** node-sql-parser gives a set operation's ordering to its last SELECT, or else, if that is in parentheses, to the first. */
function orderedOf(query: Ordered, source: Source): Link[] {
  const chain = chainOf(query.body, source);
  const [first, last] = [chain[0], chain.at(-1)] as [Link, Link];
  const [holder, prefix] = last.parentheses_symbol ? [first, '_'] : [last, ''];
  if (holder[`${prefix}orderby`] || holder[`${prefix}limit`]) refuse('an ordering of an ordered query', query);
  const value = [query.limit, query.offset].flatMap((count) => (count ? [expressionOf(count, source)] : []));
  holder[`${prefix}orderby`] = orderOf(query.orderBy, source);
  holder[`${prefix}limit`] = value.length ? { seperator: query.offset ? 'offset' : '', value } : null;
  return chain;
}

function plainSelectOf(select: Select, source: Source): Link {
  const { from, where, groupBy, having, windows, qualify } = select;
  if (groupBy?.distinct) refuse('GROUP BY DISTINCT', groupBy.distinct);
  const definitions = windows?.body.map(({ name, specification }) => ({
    name: source.textOf(name),
    as_window_specification: windowOf(specification, source),
  }));
  // sqlify would print them in the wrong order.
  if (qualify && windows) refuse('QUALIFY together with WINDOW', qualify);
  return {
    with: null,
    type: 'select',
    options: null,
    distinct: select.distinct ? 'DISTINCT' : null,
    columns: select.items.map((item) => itemOf(item, source)),
    from: from ? fromOf(from.body, source) : null,
    where: where ? expressionOf(where.body, source) : null,
    groupby: groupBy ? { columns: groupBy.elements.map((element) => groupingOf(element, source)) } : null,
    having: having ? expressionOf(having.body, source) : null,
    ...(qualify && { qualify: expressionOf(qualify.body, source) }),
    ...(definitions && { window: { keyword: 'window', type: 'window', expr: definitions } }),
    orderby: null,
    limit: null,
  };
}

function itemOf({ expression, alias }: SelectItem, source: Source): TheirNode {
  return {
    ...(expression.kind !== 'star' && { type: 'expr' }),
    expr: expressionOf(expression, source),
    as: alias ? identifierOf(alias) : null,
  };
}

const CONSTRUCTS = { rollup: 'ROLLUP', cube: 'CUBE', groupingSets: 'GROUPING SETS' };

function groupingOf(element: GroupingElement, source: Source): TheirNode {
  if (!('elements' in element)) return expressionOf(element, source);
  return functionOf(
    CONSTRUCTS[element.kind],
    element.elements.map((inner) => groupingOf(inner, source)),
  );
}
