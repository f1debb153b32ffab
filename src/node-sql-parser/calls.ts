import type { Call, Expression, OrderItem, WindowSpecification } from '../syntax/tree/index.js';
import { expressionOf, listOf } from './expressions.js';
import { wordOf } from './leaves.js';
import { refuse, type Source, type TheirNode } from './source.js';

/** What node-sql-parser itself reads as an aggregate. */
const AGGREGATES = ['COUNT', 'SUM', 'MIN', 'MAX', 'AVG'];

export function functionOf(name: string, args: readonly TheirNode[]): TheirNode {
  return { type: 'function', name: { name: [{ type: 'default', value: name }] }, args: listOf(args), over: null };
}

export function callOf(call: Call, source: Source): TheirNode {
  const { key, args, distinct, filter, orderBy } = call;
  if (call.nulls) refuse(`${call.nulls} NULLS`, call);
  const [first, , third] = args;
  if (key === 'EXTRACT' && first?.kind === 'keyword' && third)
    return { type: 'extract', args: { field: first.word, source: expressionOf(third, source) } };

  const over = call.over ? { type: 'window', as_window_specification: windowOf(call.over, source) } : null;
  const order = orderOf(orderBy ?? [], source);
  const isWithinGroup = orderBy?.[0] !== undefined && source.keyAt(orderBy[0].start, -4) === 'GROUP';
  const groups = argumentGroupsOf(args, source);
  const values = groups.map((group) => (group.length > 1 ? { ...listOf(group), separator: ' ' } : (group[0] ?? {})));

  if ((AGGREGATES.includes(key) && first) || distinct || filter || order) {
    // sqlify would print them in the wrong order.
    if (filter && over) refuse('FILTER together with OVER', call);
    return {
      type: 'aggr_func',
      name: AGGREGATES.includes(key) ? key : source.wordsOf(call.name),
      args: {
        expr: values.length === 1 ? values[0] : listOf(values),
        distinct: distinct ? 'DISTINCT' : null,
        orderby: isWithinGroup ? null : order,
      },
      ...(isWithinGroup && { within_group_orderby: order }),
      ...(filter && { filter: { keyword: 'filter', parentheses: true, where: expressionOf(filter, source) } }),
      over,
    };
  }
  const [head, ...rest] = call.name.parts.map(wordOf);
  const name = rest.length ? { schema: head, name: rest } : { name: [head] };
  const [only = []] = groups;
  if (groups.length === 1 && only.length > 1)
    return { type: 'function', name, args: listOf(only), separator: ' ', over };
  return { type: 'function', name, args: listOf(values), over };
}

/** Splits at the commas. A group of several has keywords, as in `a FROM 1 FOR 2`. */
function argumentGroupsOf(args: readonly Expression[], source: Source): TheirNode[][] {
  const groups: TheirNode[][] = [];
  args.forEach((argument, index) => {
    const previous = args[index - 1];
    if (!previous || source.keyAt(previous.end) === ',') groups.push([]);
    const isStar = argument.kind === 'star' && !argument.qualifier.length;
    groups.at(-1)?.push(isStar ? { type: 'star', value: '*' } : expressionOf(argument, source));
  });
  return groups;
}

export function orderOf(items: readonly OrderItem[], source: Source): TheirNode[] | null {
  if (!items.length) return null;
  return items.map(({ expression, descending, nulls }) => ({
    expr: expressionOf(expression, source),
    type: descending ? 'DESC' : source.keyAt(expression.end) === 'ASC' ? 'ASC' : null,
    ...(nulls && { nulls: `nulls ${nulls.toLowerCase()}` }),
  }));
}

export function windowOf(window: WindowSpecification, source: Source): TheirNode | string {
  const { base, partitionBy, orderBy, frame } = window;
  const name = base ? source.textOf(base) : null;
  if (name && base?.start === window.start) return name;
  const of = (expression: Expression): TheirNode => expressionOf(expression, source);
  return {
    window_specification: {
      name,
      partitionby: partitionBy.length ? partitionBy.map((key) => ({ type: 'expr', expr: of(key), as: null })) : null,
      orderby: orderOf(orderBy, source),
      window_frame_clause: frame.length ? { ...listOf(frame.map(of)), separator: ' ' } : null,
    },
    parentheses: true,
  };
}
