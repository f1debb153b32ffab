import type { Expression, GroupBy, GroupingElement } from '../syntax/tree/index.js';
import { isGroupingConstruct, keysOf } from '../syntax/walk.js';
import type { ExpressionIdentity } from './expression-identity.js';

/** Keys by their identity, in the order written. */
export type GroupingSet = ReadonlyMap<number, Expression>;

export function hasGroupingSets(groupBy: GroupBy | undefined): groupBy is GroupBy {
  return groupBy?.elements.some(isGroupingConstruct) ?? false;
}

/** How many sets `expandGroupingSets` would make, without making them. */
export function countGroupingSets({ elements }: GroupBy): number {
  return elements.reduce((product, element) => product * count(element), 1);
}

function count(element: GroupingElement): number {
  if (!isGroupingConstruct(element)) return 1;
  const { kind, elements } = element;
  if (kind === 'groupingSets') return elements.reduce((sum, inner) => sum + count(inner), 0);
  return kind === 'rollup' ? elements.length + 1 : 2 ** elements.length;
}

/** The sets of a GROUP BY, widest first within each construct. Duplicates stay, since each repeats its rows. */
export function expandGroupingSets({ elements, distinct }: GroupBy, identity: ExpressionIdentity): GroupingSet[] {
  let product: Expression[][] = [[]];
  for (const element of elements) {
    const factors = expand(element);
    const [only] = factors;
    // Growing in place keeps a long list of plain keys linear.
    if (only && factors.length === 1) for (const keys of product) only.forEach((key) => keys.push(key));
    else product = product.flatMap((left) => factors.map((right) => [...left, ...right]));
  }
  const sets = product.map((keys) => setOf(keys, identity));
  return distinct ? [...new Map(sets.map((set) => [signatureOf(set), set])).values()] : sets;
}

function expand(element: GroupingElement): Expression[][] {
  if (!isGroupingConstruct(element)) return [keysOf(element)];
  if (element.kind === 'groupingSets') return element.elements.flatMap(expand);
  const units = element.elements.map(keysOf);
  if (element.kind === 'rollup')
    return [...units.map((_, dropped) => units.slice(0, units.length - dropped).flat()), []];
  return units.reduceRight<Expression[][]>(
    (tails, unit) => [...tails.map((tail) => [...unit, ...tail]), ...tails],
    [[]],
  );
}

export function setOf(keys: readonly Expression[], identity: ExpressionIdentity): GroupingSet {
  const set = new Map<number, Expression>();
  for (const key of keys) {
    const id = identity.of(key);
    if (!set.has(id)) set.set(id, key);
  }
  return set;
}

/** Equal for sets of the same keys, in any order. */
export function signatureOf(set: GroupingSet): string {
  return [...set.keys()].sort().join();
}

/** For each set, how many equal ones come before it: its GROUP_ID(). */
export function repetitionsOf(sets: readonly GroupingSet[]): number[] {
  const seen = new Map<string, number>();
  return sets.map(signatureOf).map((signature) => {
    const earlier = seen.get(signature) ?? 0;
    seen.set(signature, earlier + 1);
    return earlier;
  });
}

/** Whether each set has a key that passes the test. ROLLUP and CUBE always make an empty set too. */
export function isInEverySet({ elements }: GroupBy, test: (key: Expression) => boolean): boolean {
  const always = (element: GroupingElement): boolean =>
    isGroupingConstruct(element)
      ? element.kind === 'groupingSets' && element.elements.every(always)
      : keysOf(element).some(test);
  return elements.some(always);
}
