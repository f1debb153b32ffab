import type { Span } from '../../source/span.js';
import type { Expression, MatchRecognize, Name } from '../../syntax/tree/index.js';
import { conjunctsOf, findNode, keysOf, present, walk, windowOperands, withoutParentheses } from '../../syntax/walk.js';
import { plainReference, rowInputsOf } from '../bind/names.js';
import type { Analysis, BoundSelect, BoundTvf } from '../bound.js';
import { GROUPING_FUNCTIONS, isAggregateCall, ORDER_SENSITIVE } from '../functions.js';
import { asAuxiliary, readTvfArguments } from '../windows.js';
import type { Effect } from './reach.js';

export const AS_VALUE: readonly Effect[] = [];
export const AS_KEY: readonly Effect[] = ['key', 'attribute'];
export const AS_FILTER: readonly Effect[] = ['condition', 'filter', 'alone'];
/** A comparison of two tables stays in their join, and makes an interval join of time attributes. */
const AS_JOIN: readonly Effect[] = ['condition', 'attribute', 'alone'];
const AS_ANYTHING: readonly Effect[] = ['condition', 'filter', 'key', 'attribute', 'entangled'];

/** What the place of each name lets it do to its column. A name in no place that is known here may do anything. */
export class Mentions {
  private readonly places = new Map<Name, { readonly effects: readonly Effect[]; readonly step: Span }>();

  constructor(private readonly analysis: Analysis) {}

  of(name: Name): { readonly effects: readonly Effect[]; readonly step: Span } {
    return this.places.get(name) ?? { effects: AS_ANYTHING, step: name };
  }

  /** Aggregates and OVER inside the expression are places of their own. */
  mark(expression: Expression, effects: readonly Effect[]): void {
    const foldingOf = effects === AS_FILTER ? foldingIn(expression, this.analysis) : undefined;
    walk(expression, (node) => {
      if (node.kind === 'name')
        this.places.set(node, {
          effects: foldingOf ? ['condition', 'filter', foldingOf(node)] : effects,
          step: expression,
        });
      if (node.kind !== 'call' || !(node.over || isAggregateCall(node) || asAuxiliary(node))) return true;
      const given = ORDER_SENSITIVE.has(node.key) && !node.over ? (['order'] as const) : AS_VALUE;
      for (const argument of present([...node.args, node.filter])) this.mark(argument, given);
      for (const key of node.over ? windowOperands(node.over) : []) this.mark(key, AS_KEY);
      return false;
    });
  }

  markSelect({ node, place, joins, scope }: BoundSelect): void {
    for (const { expression } of node.items) this.mark(expression, AS_VALUE);
    const keys = [
      ...(node.groupBy?.elements.flatMap(keysOf) ?? []),
      ...(node.windows?.body.flatMap(({ specification }) => windowOperands(specification)) ?? []),
      ...(place.ordered?.orderBy.map(({ expression }) => expression) ?? []),
      ...present(scope.relations.map(({ source }) => source?.asOf)),
    ];
    for (const key of keys) this.mark(key, AS_KEY);
    const conditions = [...joins.map((join) => join.node.on), node.where?.body, node.having?.body, node.qualify?.body];
    for (const conjunct of present(conditions).flatMap(conjunctsOf)) this.mark(conjunct, this.effectsOf(conjunct));
    for (const { source } of scope.relations) if (source?.kind === 'functionTable') this.mark(source.call, AS_VALUE);
  }

  /** No filter sinks through a pattern. */
  markPattern({ partitionBy, orderBy, measures, definitions }: MatchRecognize): void {
    for (const key of [...partitionBy, ...orderBy.map(({ expression }) => expression)]) this.mark(key, AS_KEY);
    for (const { expression } of [...measures, ...definitions]) this.mark(expression, AS_VALUE);
  }

  markTvf({ kind, call }: BoundTvf): void {
    const { timeColumn, partitionBy } = readTvfArguments(kind, call);
    for (const key of present([timeColumn, ...partitionBy])) this.mark(key, AS_KEY);
  }

  private effectsOf(conjunct: Expression): readonly Effect[] {
    const { references } = this.analysis;
    const tables = new Set<object>();
    walk(conjunct, (node) => {
      const reference = node.kind === 'name' ? references.get(node) : undefined;
      if (reference) tables.add(reference.relation ?? reference.column);
    });
    if (tables.size < 2) return AS_FILTER;
    const node = withoutParentheses(conjunct);
    if (node.kind === 'between' || (node.kind === 'binary' && /^[<>]=?$/.test(node.operator))) return AS_JOIN;
    // From an OR the planner derives a filter for each table, and an equality carries the other table's filters over.
    const sides = node.kind === 'binary' && node.operator === '=' ? [node.left, node.right] : [];
    const times = sides.filter((side) => plainReference(side, references)?.column.facts.bound?.role === 'time');
    return sides.length && times.length !== 1 ? AS_JOIN : AS_ANYTHING;
  }
}

/** Tells, for each name of a condition, what the condition can fold into. */
export function foldingIn(
  conjunct: Expression,
  { references }: Analysis,
): (name: Name) => 'alone' | 'optional' | 'entangled' {
  const isOfGroup = (node: Expression): boolean =>
    isAggregateCall(node) || node.kind === 'subquery' || (node.kind === 'call' && GROUPING_FUNCTIONS.has(node.key));
  const columns = new Set(rowInputsOf(conjunct, references));
  const isAlone = columns.size === 1 || [...columns].every(({ facts }) => facts.bound);
  if (isAlone && !findNode(conjunct, isOfGroup)) return () => 'alone';
  const alternatives = conjunct.kind === 'logical' && conjunct.operator === 'OR' ? conjunct.operands : [];
  // An alternative that reads nothing is a constant, and may be false.
  const escapes = alternatives.flatMap((alternative) => {
    const read = rowInputsOf(alternative, references);
    return read.length || findNode(alternative, isOfGroup) ? [read] : [];
  });
  const isSpared = new Map<object | undefined, boolean>();
  return (name) => {
    const column = references.get(name)?.column;
    const spared =
      isSpared.get(column) ?? escapes.some((read) => read.every((other) => other !== column && !other.facts.bound));
    isSpared.set(column, spared);
    return spared ? 'optional' : 'entangled';
  };
}
