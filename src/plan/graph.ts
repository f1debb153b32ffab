import { inputsReadBy } from './columns.js';
import type { Scalar } from './expressions/index.js';
import { inputsOf, type Measure, type Plan, type PlanNode, type PlanOutput } from './nodes.js';
import { columnsReadInOrder } from './ordered-reads.js';

/** What takes a node's rows. `position` tells a join's sides and a union's branches apart. */
export type Consumer = { readonly node: PlanNode; readonly position: number } | { readonly output: PlanOutput };

/** A plan seen from its tables towards its outputs. */
export interface PlanGraph {
  /** Each comes after its inputs. */
  readonly nodes: readonly PlanNode[];
  consumersOf(node: PlanNode): readonly Consumer[];
  /** The columns that some consumer reads. No others are computed or kept. */
  neededOf(node: PlanNode): ReadonlySet<number>;
}

export function graphOf({ outputs }: Pick<Plan, 'outputs'>): PlanGraph {
  const consumers = new Map<PlanNode, Consumer[]>();
  const nodes: PlanNode[] = [];
  const visit = (node: PlanNode, consumer: Consumer): void => {
    const known = consumers.get(node);
    if (known) return void known.push(consumer);
    consumers.set(node, [consumer]);
    inputsOf(node).forEach((input, position) => visit(input, { node, position }));
    nodes.push(node);
  };
  for (const output of outputs) visit(output.node, { output });

  const needed = new Map(nodes.map((node) => [node, new Set<number>()]));
  const neededOf = (node: PlanNode): Set<number> => needed.get(node) ?? new Set();
  for (const { node } of outputs) node.columns.forEach((_, index) => neededOf(node).add(index));
  for (const node of nodes.toReversed()) {
    inputsOf(node).forEach((input, position) => {
      for (const index of columnsRead(node, position, neededOf(node))) neededOf(input).add(index);
    });
  }
  return { nodes, consumersOf: (node) => consumers.get(node) ?? [], neededOf };
}

/** The columns of one input that a node reads, given those of its own that are needed. */
export function columnsRead(node: PlanNode, position: number, needed: ReadonlySet<number>): number[] {
  const read = (...scalars: readonly (Scalar | undefined)[]): number[] =>
    scalars.flatMap((scalar) => (scalar ? inputsReadBy(scalar) : []));
  const readBy = (measure: Measure | undefined): number[] =>
    !measure || measure.kind === 'grouping' ? [] : read(...measure.args, measure.filter);
  const passed = (input: PlanNode): number[] => [...needed].filter((index) => index < input.columns.length);
  switch (node.kind) {
    case 'scan':
    case 'constants':
      return [];
    case 'watermarked':
      return passed(node.input);
    case 'timeSort':
      return [...needed, ...read(...node.orderBy.map(({ value }) => value))];
    case 'union':
      return [...needed];
    case 'filter':
      return [...needed, ...node.conditions.flatMap((condition) => read(condition))];
    case 'project':
      return [...needed].flatMap((index) => read(node.expressions[index]));
    case 'unnest':
      return [...passed(node.input), ...read(node.collection)];
    case 'repeat':
      return [...needed, ...read(node.count)];
    case 'grouped': {
      const measures = read(...node.values.filter((_, index) => needed.has(node.keys.length + index)));
      return [...read(...node.keys), ...measures.flatMap((index) => readBy(node.measures[index]?.measure))];
    }
    case 'ranked':
      return [...passed(node.input), ...read(...node.partitionBy, ...node.orderBy.map(({ value }) => value))];
    case 'over':
    case 'match':
      return columnsReadInOrder(node, needed);
    case 'assign':
      return [...passed(node.input), ...read(node.time)];
    case 'sessions':
      return [...passed(node.input), ...read(node.time), ...node.partitionBy];
    case 'aggregate': {
      const measures = node.measures.filter((_, index) => needed.has(3 + node.keys.length + index));
      return [
        node.end,
        ...(node.cuts ? [] : [node.start]),
        ...node.keys.flatMap((key) => read(key)),
        ...measures.flatMap(readBy),
      ];
    }
    case 'topN':
      return [
        ...passed(node.input),
        node.start,
        node.end,
        ...read(...node.partitionBy, ...node.orderBy.map(({ value }) => value)),
      ];
    case 'windowJoin':
    case 'regularJoin':
    case 'temporalJoin':
    case 'lookupJoin':
    case 'intervalJoin': {
      const width = node.left.columns.length;
      const own = [...(node.type === 'mark' ? passed(node.left) : needed), ...read(...node.conditions)].flatMap(
        (index) => (index < width === (position === 0) ? [index - position * width] : []),
      );
      const times =
        node.kind === 'windowJoin'
          ? [node.leftEnd, node.rightEnd]
          : node.kind === 'intervalJoin' || node.kind === 'temporalJoin'
            ? [node.leftTime, node.rightTime]
            : [];
      return [
        ...own,
        ...times.slice(position, position + 1),
        ...node.keys.flatMap(({ left, right }) => read(position ? right : left)),
      ];
    }
  }
}

/** The table's fields that the query reads, in order. */
export function fieldsRead(scan: PlanNode & { kind: 'scan' }, graph: PlanGraph): number[] {
  const { watermark, expressions } = scan;
  const columns = [
    ...graph.neededOf(scan),
    ...(watermark ? [watermark.column, ...inputsReadBy(watermark.expression)] : []),
  ];
  const fields = columns.flatMap((index) => inputsReadBy(expressions[index] as Scalar));
  if (scan.table.changes?.form === 'upsert') fields.push(...scan.table.primaryKey);
  return [...new Set(fields)].sort((a, b) => a - b);
}
