import type { Expression, FromItem, Query, Statement } from '../../syntax/tree/index.js';

export type Node = Statement | Query | FromItem | Expression;

/** Visits every node of a tree, queries inside expressions too, unless `visit` returns false for one above it. */
export function visitNodes(root: unknown, visit: (node: Node) => boolean | void): void {
  if (typeof root !== 'object' || root === null) return;
  if ('kind' in root && visit(root as Node) === false) return;
  for (const child of Object.values(root)) visitNodes(child, visit);
}

export function nodesOf<Kind extends Node['kind']>(root: unknown, kind: Kind): (Node & { kind: Kind })[] {
  const found: (Node & { kind: Kind })[] = [];
  visitNodes(root, (node) => {
    if (node.kind === kind) found.push(node as Node & { kind: Kind });
  });
  return found;
}
