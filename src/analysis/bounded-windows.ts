import { flatMap } from '../source/lists.js';
import type { Column } from './columns.js';
import type { BoundRole, Window } from './windows.js';

/**
 * The windows that a column is a bound of: the first, then, if there are others, those of each branch of a union.
 * Branches are shared and not copied, which keeps a chain of unions linear.
 */
export type WindowTree = readonly [Window, ...WindowTree[]];

/** Joins the branches of one union. Its start and its end get the same tree, so that neither need be searched. */
export class UnionTrees {
  private readonly made: { branches: readonly WindowTree[]; tree: WindowTree }[] = [];

  of(first: WindowTree, branches: readonly WindowTree[]): WindowTree {
    if (branches.every((branch) => isSame(branch, first))) return first;
    const known = this.made.find((made) => made.branches.every((branch, index) => isSame(branch, branches[index])));
    if (known?.branches.length === branches.length) return known.tree;
    const tree: WindowTree = [first[0], ...branches];
    this.made.push({ branches, tree });
    return tree;
  }
}

function isSame(tree: WindowTree, other: WindowTree | undefined): boolean {
  return tree === other || (tree.length === 1 && other?.length === 1 && tree[0] === other[0]);
}

/** Each window once, in the order of the branches, but for those of trees in `seen`. */
export function windowsIn(trees: readonly WindowTree[], seen = new WeakSet<WindowTree>()): Window[] {
  const windows = new Set<Window>();
  const pending = trees.toReversed();
  for (let tree; (tree = pending.pop());) {
    if (tree.length === 1) windows.add(tree[0]);
    else if (!seen.has(tree)) {
      seen.add(tree);
      for (let index = tree.length - 1; index > 0; index--) pending.push(tree[index] as WindowTree);
    }
  }
  return [...windows];
}

/** The windows whose start and end are both among the columns. */
export function windowsBoundedBy(columns: readonly Column[]): WindowTree[] {
  if (!columns.some(({ facts }) => facts.bound)) return [];
  const having = (role: BoundRole): WindowTree[] =>
    flatMap(columns, ({ facts: { bound } }) => (bound?.role === role ? [bound.windows] : []));
  const [starts, ends] = [having('start'), having('end')];
  if (!starts.length || !ends.length) return [];
  if (ends.length === 1 && starts.every((start) => isSame(start, ends[0]))) return ends;
  const ended = new Set(windowsIn(ends));
  return flatMap(windowsIn(starts), (window): WindowTree[] => (ended.has(window) ? [[window]] : []));
}

const regrouped = new WeakSet<WindowTree>();

/** Records a GROUP BY, a DISTINCT or a set operation on both bounds. A window need hear of only one. */
export function recordRegrouping(trees: readonly WindowTree[]): void {
  if (trees.length) for (const window of windowsIn(trees, regrouped)) window.uses.push({ kind: 'regroup' });
}
