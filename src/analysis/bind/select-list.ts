import { lastPart, type Expression, type Select, type SelectItem, type Star } from '../../syntax/tree/index.js';
import { withoutParentheses } from '../../syntax/walk.js';
import { copyOf, withFacts, withLoss, type AttributeLoss, type Column, type Shape } from '../columns.js';
import { hasPlaceholder } from '../durations.js';
import { setOf } from '../grouping-sets.js';
import type { Relation, Scope } from '../scope.js';
import type { Window } from '../windows.js';
import type { Binding } from './context.js';
import { deriveColumn } from './derived-columns.js';

export interface SelectResult extends Shape {
  readonly outputs: ReadonlyMap<SelectItem, Column>;
}

export interface Aggregation {
  /** Present if the SELECT aggregates. */
  readonly loss?: AttributeLoss;
  readonly windowed: boolean;
  readonly groupWindow?: Window;
  /** The keys beside the group window. */
  readonly keys: readonly Expression[];
}

export function resultColumns(node: Select, scope: Scope, aggregation: Aggregation, binding: Binding): SelectResult {
  const { groupWindow: window, keys } = aggregation;
  const { identity } = binding.statement;
  const keyIds = setOf(keys, identity);
  const hasCallKey = keys.some(({ kind }) => kind === 'call');
  const columns: Column[] = [];
  const outputs = new Map<SelectItem, Column>();
  const taken = new Map<string, number>();
  let open = false;
  let loss: AttributeLoss | undefined;
  const add = (column: Column): Column => {
    // Flink numbers a repeated name: page, page0, page1.
    const repeats = taken.get(column.name) ?? 0;
    taken.set(column.name, repeats + 1);
    const output = afterAggregation(
      repeats ? { ...column, name: `${column.name}${repeats - 1}` } : column,
      aggregation,
    );
    columns.push(output);
    return output;
  };
  for (const item of node.items) {
    if (item.expression.kind !== 'star') {
      const column = deriveColumn(item.expression, itemName(item, columns.length), binding, window);
      // Most calls are aggregates, whose identities need not be worked out.
      const mayBeKey = keyIds.size > 0 && (item.expression.kind !== 'call' || hasCallKey);
      const id = mayBeKey ? identity.of(item.expression) : undefined;
      const windowKey = window && id !== undefined && keyIds.has(id) ? { window, id } : undefined;
      outputs.set(item, add(windowKey ? withFacts(column, { windowKey }) : column));
      // A bare placeholder may be a list of columns.
      open ||= !item.alias && item.expression.kind === 'name' && hasPlaceholder(item.expression);
      continue;
    }
    const relations = starredRelations(item.expression, scope);
    open ||= !relations.length || relations.some(({ shape }) => shape.open);
    for (const relation of relations) {
      loss ??= relation.loss ?? relation.shape.loss;
      for (const column of relation.columns) {
        const merged = item.expression.qualifier.length ? undefined : scope.merged(column.name);
        // USING shows two columns as one, and moves it to the front, so positions are no longer known.
        const isMerged = merged?.sources.includes(column) === true;
        open ||= isMerged;
        if (isMerged && taken.has(column.name)) continue;
        if (column.name !== '$rowtime' || !column.hidden)
          add(copyOf(isMerged ? merged : column, column.name, withLoss(column.facts, relation.loss)));
      }
    }
  }
  return { columns, outputs, open, loss };
}

/** The name that Flink gives an item at this position of the result. */
export function itemName({ expression, alias }: SelectItem, position: number): string {
  const node = withoutParentheses(expression);
  return alias?.name ?? (node.kind === 'name' ? lastPart(node).name : `EXPR$${position}`);
}

/** None if the star expands a ROW column. */
function starredRelations({ qualifier }: Star, scope: Scope): readonly Relation[] {
  if (!qualifier.length) return scope.relations;
  const relation = scope.relationNamed(qualifier.map(({ name }) => name));
  return relation ? [relation] : [];
}

function afterAggregation(column: Column, { loss, windowed }: Aggregation): Column {
  if (!loss) return column;
  const { facts } = column;
  if (facts.bound && windowed)
    return facts.bound.aggregated ? column : withFacts(column, { bound: { ...facts.bound, aggregated: true } });
  // PROCTIME() is called after the aggregation.
  if (facts.attribute === 'processing' && !column.sources.length) return column;
  const bound = facts.bound?.aggregated ? facts.bound : undefined;
  const isOfRows = facts.rank || facts.fromBound || facts.sessionKey || bound !== facts.bound;
  const grouped = isOfRows
    ? withFacts(column, { rank: undefined, fromBound: undefined, sessionKey: undefined, bound })
    : column;
  return facts.loss || facts.attribute === 'none' ? grouped : withFacts(grouped, { attribute: 'none', loss });
}
