import { withNullable } from '../analysis/types/families.js';
import { untimed } from './changes.js';
import { columnOf, signatureOf } from './columns.js';
import type { Planning } from './context.js';
import type { Scalar } from './expressions/index.js';
import type { Grouped, PlanColumn, PlanNode } from './nodes.js';

/** The keys of a GROUP BY with no window, or with one that fires early or late. */
export interface PlainGrouping {
  readonly input: PlanNode;
  readonly keys: readonly Scalar[];
  readonly sets: Grouped['sets'];
  /** The position of each key, by its signature. */
  readonly positions: ReadonlyMap<string, number>;
  readonly firing?: Grouped['firing'];
}

export function plainGroupingOf(input: PlanNode, sets: readonly (readonly Scalar[])[]): PlainGrouping {
  const keys: Scalar[] = [];
  const positions = new Map<string, number>();
  const positionOf = (value: Scalar): number => {
    const signature = signatureOf(value);
    const position = positions.get(signature) ?? keys.push(value) - 1;
    positions.set(signature, position);
    return position;
  };
  return { input, keys, positions, sets: sets.map((set) => [...new Set(set.map(positionOf))]) };
}

export function groupedOf(
  { input, keys, sets, firing }: PlainGrouping,
  { measures, values }: Pick<Grouped, 'measures' | 'values'>,
  { mode, state }: Planning,
): Grouped {
  const keyColumns = keys.map((key, index): PlanColumn => {
    const column = columnOf(key, input);
    const type = withNullable(key.type, key.type.nullable || sets.some((set) => !set.includes(index)));
    const time = firing && column?.bound?.role === 'time' ? column.time : column && untimed(column).time;
    return { name: column?.name ?? 'key', type, time };
  });
  const columns = [...keyColumns, ...values.map(({ type }) => ({ name: 'value', type }))];
  const atEnd = mode === 'batch';
  const ttl = atEnd || firing ? undefined : state.ttl;
  return { kind: 'grouped', input, keys, sets, measures, values, atEnd, ttl, firing, columns };
}
