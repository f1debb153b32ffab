import { operandsOfScalar, type Scalar } from './expressions/index.js';
import type { PlanColumn, PlanNode, Project } from './nodes.js';

export function columnAt({ columns }: Pick<PlanNode, 'columns'>, index: number): PlanColumn {
  const column = columns[index];
  if (!column) throw new Error(`a plan has no column ${index}`);
  return column;
}

export function inputAt(node: Pick<PlanNode, 'columns'>, index: number): Scalar {
  return { kind: 'input', index, type: columnAt(node, index).type };
}

/** The column that a scalar is, if it is nothing more. */
export function columnOf(scalar: Scalar, node: Pick<PlanNode, 'columns'>): PlanColumn | undefined {
  return scalar.kind === 'input' ? node.columns[scalar.index] : undefined;
}

export function inputsReadBy(scalar: Scalar): number[] {
  return scalar.kind === 'input' ? [scalar.index] : operandsOfScalar(scalar).flatMap(inputsReadBy);
}

/** Equal for scalars, or types, that are the same. */
export function signatureOf(value: object): string {
  return JSON.stringify(value, (_, part: unknown) => {
    if (typeof part === 'bigint') return `${part}n`;
    const isPlain = typeof part === 'object' && part !== null && !Array.isArray(part);
    return isPlain ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1))) : part;
  });
}

/** A column that is passed on as it is stays a time attribute or a bound. */
export function project(input: PlanNode, items: readonly { readonly name: string; readonly value: Scalar }[]): Project {
  const columns = items.map(({ name, value }) => ({ ...columnOf(value, input), name, type: value.type }));
  return { kind: 'project', input, columns, expressions: items.map(({ value }) => value) };
}

export function rename(input: PlanNode, names: readonly string[]): Project {
  return project(
    input,
    names.map((name, index) => ({ name, value: inputAt(input, index) })),
  );
}

/** Follows a column down through filters and projections, to the node that makes it. */
export function originOf(node: PlanNode, index: number): { readonly node: PlanNode; readonly index: number } {
  if (node.kind === 'filter') return originOf(node.input, index);
  const source = node.kind === 'project' ? node.expressions[index] : undefined;
  return node.kind === 'project' && source?.kind === 'input' ? originOf(node.input, source.index) : { node, index };
}

/** A chain of filters and projections, over another node in place of `old`. */
export function rebuiltOver(chain: PlanNode, old: PlanNode, replacement: PlanNode): PlanNode {
  if (chain === old) return replacement;
  if (chain.kind !== 'filter' && chain.kind !== 'project')
    throw new Error('only filters and projections can be rebuilt');
  return { ...chain, input: rebuiltOver(chain.input, old, replacement) };
}
