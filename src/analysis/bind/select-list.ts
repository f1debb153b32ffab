import { lastPart, type Select, type SelectItem, type Star } from '../../syntax/tree/index.js';
import { withoutParentheses } from '../../syntax/walk.js';
import { copyOf, withFacts, withLoss, type AttributeLoss, type Column, type Shape } from '../columns.js';
import { hasPlaceholder } from '../durations.js';
import type { Relation, Scope } from '../scope.js';
import type { Window } from '../windows.js';
import type { Binding } from './context.js';
import { deriveColumn } from './derived-columns.js';

export interface SelectResult extends Shape {
  readonly outputs: ReadonlyMap<SelectItem, Column>;
}

export interface Aggregation {
  /** It has a GROUP BY or an aggregate call. */
  readonly aggregates: boolean;
  /** Present if it aggregates or is DISTINCT. */
  readonly loss?: AttributeLoss;
  readonly windowed: boolean;
  readonly groupWindow?: Window;
}

export function resultColumns(node: Select, scope: Scope, aggregation: Aggregation, binding: Binding): SelectResult {
  const columns: Column[] = [];
  const outputs = new Map<SelectItem, Column>();
  const names = new ResultNames();
  let open = false;
  let loss: AttributeLoss | undefined;
  const add = (column: Column, starred = false): Column => {
    const name = names.claim(column.name, starred);
    const output = afterAggregation(name === column.name ? column : { ...column, name }, aggregation);
    columns.push(output);
    return output;
  };
  for (const item of node.items) {
    if (item.expression.kind !== 'star') {
      const name = itemName(item, aggregation.aggregates ? names.distinctCount : columns.length);
      outputs.set(item, add(deriveColumn(item.expression, name, binding, aggregation.groupWindow)));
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
        if (isMerged && names.has(column.name)) continue;
        if (column.name !== '$rowtime' || !column.hidden)
          add(copyOf(isMerged ? merged : column, column.name, withLoss(column.facts, relation.loss)), true);
      }
    }
  }
  return { columns, outputs, open, loss };
}

function itemName({ expression, alias }: SelectItem, number: number): string {
  const node = withoutParentheses(expression);
  return alias?.name ?? (node.kind === 'name' ? lastPart(node).name : `EXPR$${number}`);
}

/** Flink numbers a repeated name: page, page0, page1. */
class ResultNames {
  /** What numbers an unnamed column of an aggregation. An item that repeats a name does not count. */
  distinctCount = 0;
  private readonly nextNumber = new Map<string, number>();

  has(name: string): boolean {
    return this.nextNumber.has(name);
  }

  claim(wanted: string, starred: boolean): string {
    let name = wanted;
    for (let number = this.nextNumber.get(wanted) ?? 0; this.has(name); this.nextNumber.set(wanted, ++number))
      name = `${wanted}${number}`;
    if (starred || name === wanted) this.distinctCount++;
    this.nextNumber.set(name, 0);
    return name;
  }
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
