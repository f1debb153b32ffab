import type { Expression, Join, TableSource } from '../../syntax/tree/index.js';
import { conjunctsOf, findNode, present, walk, withoutParentheses } from '../../syntax/walk.js';
import type { ColumnFacts } from '../columns.js';
import type { Reference, Relation } from '../scope.js';
import type { BoundRole } from '../windows.js';
import type { Binding } from './context.js';
import { factsAfterJoins, plainReference } from './names.js';

export interface BoundJoin {
  readonly node: Join;
  readonly left: readonly Relation[];
  readonly right: readonly Relation[];
  /** The columns that USING or NATURAL equates. */
  readonly merged: readonly string[];
  /** Known once WHERE is bound, which may hold the join's condition. */
  kind?: 'regular' | 'interval' | 'window' | 'temporal' | 'lateral';
}

/**
 * Gives each join its kind, and marks the tables whose time attributes it turns into plain timestamps. Interval, window
 * and temporal joins and table functions keep them; a regular join does not.
 */
export function classifyJoins(joins: readonly BoundJoin[], where: Expression | undefined, binding: Binding): void {
  const whereConjuncts = where && joins.length ? conjunctsOf(where) : [];
  for (const join of joins) {
    const { node, left, right } = join;
    join.kind = kindOf(join, [...(node.on ? conjunctsOf(node.on) : []), ...whereConjuncts], binding);
    if (join.kind === 'temporal')
      for (const relation of right) relation.loss ??= { span: node.right, cause: 'the right side of a temporal join' };
    if (join.kind === 'regular')
      for (const relation of [...left, ...right]) relation.loss ??= { span: node.right, cause: 'a regular join' };
  }
}

function kindOf(join: BoundJoin, conjuncts: readonly Expression[], binding: Binding): BoundJoin['kind'] {
  const { right } = join.node;
  if (right.kind !== 'join' && dependsOnLeftRow(right)) return right.asOf ? 'temporal' : 'lateral';
  if (equatesBothBounds(join, conjuncts, binding)) return 'window';
  return mergesTimes(join) || hasTimeRange(join, conjuncts, binding) ? 'interval' : 'regular';
}

export function dependsOnLeftRow(source: TableSource): boolean {
  if (source.asOf) return true;
  return (
    source.kind === 'functionTable' &&
    !source.call.args.some((argument) => findNode(argument, (node) => node.kind === 'descriptor'))
  );
}

/** Whether USING or NATURAL equates two time attributes, which makes an interval join of no width. */
function mergesTimes({ left, right, merged }: BoundJoin): boolean {
  const attributeIn = (side: readonly Relation[], name: string): ColumnFacts['attribute'] =>
    side.find((relation) => !relation.loss && relation.known(name))?.known(name)?.facts.attribute;
  return merged.some((name) => {
    const attribute = attributeIn(left, name);
    return attribute !== undefined && attribute !== 'none' && attribute === attributeIn(right, name);
  });
}

/** Whether the conditions bound one side's time from below and from above by the other's. */
function hasTimeRange(join: BoundJoin, conjuncts: readonly Expression[], binding: Binding): boolean {
  const directions = new Set<boolean>();
  const atMost = (low: Expression, high: Expression, mustBeKnown = false): void => {
    const [lowTime, highTime] = [low, high].map((side) => timeIn(side, mustBeKnown, binding));
    if (!lowTime || !highTime) return;
    const [lowIsLeft, highIsLeft] = [lowTime, highTime].map((time) => sideOf(time, join));
    if (lowIsLeft === null || highIsLeft === null || (lowIsLeft !== undefined && lowIsLeft === highIsLeft)) return;
    // With no schema, the order of the names is the only way to tell the sides apart.
    directions.add(lowIsLeft ?? (highIsLeft === undefined ? lowTime.column.name < highTime.column.name : !highIsLeft));
  };
  for (const conjunct of conjuncts) {
    const denied = conjunct.kind === 'unary' && conjunct.operator === 'NOT' && withoutParentheses(conjunct.operand);
    if (denied && denied.kind === 'binary') {
      if (/^<=?$/.test(denied.operator)) atMost(denied.right, denied.left);
      if (/^>=?$/.test(denied.operator)) atMost(denied.left, denied.right);
    } else if (conjunct.kind === 'between' && !conjunct.negated) {
      atMost(conjunct.low, conjunct.operand);
      atMost(conjunct.operand, conjunct.high);
    } else if (conjunct.kind === 'binary') {
      const { operator, left, right } = conjunct;
      if (/^<=?$|^=$/.test(operator)) atMost(left, right, operator === '=');
      if (/^>=?$|^=$/.test(operator)) atMost(right, left, operator === '=');
    }
  }
  return directions.size === 2;
}

/** True for the left side, false for the right, null for neither, undefined if unknown. */
function sideOf({ relation }: Reference, { left, right }: BoundJoin): boolean | null | undefined {
  if (!relation) return undefined;
  return right.includes(relation) ? false : left.includes(relation) || null;
}

/** The one column in an expression that is, or may be, a time attribute. */
function timeIn(expression: Expression, mustBeKnown: boolean, binding: Binding): Reference | undefined {
  const references: Reference[] = [];
  walk(expression, (node) => {
    references.push(...present([node.kind === 'name' ? binding.references.get(node) : undefined]));
    return node.kind !== 'interval';
  });
  const [only] = references;
  if (!only || references.length > 1) return undefined;
  const { attribute } = factsAfterJoins(only);
  return attribute === 'none' || (mustBeKnown && attribute === undefined) ? undefined : only;
}

function equatesBothBounds({ merged, right }: BoundJoin, conjuncts: readonly Expression[], binding: Binding): boolean {
  const roles = new Set<BoundRole | undefined>();
  for (const name of merged) roles.add(right[0]?.known(name)?.facts.bound?.role);
  for (const conjunct of conjuncts) {
    if (conjunct.kind !== 'binary' || conjunct.operator !== '=') continue;
    const [first, second] = [conjunct.left, conjunct.right].map(
      (side) => plainReference(side, binding.references)?.column.facts.bound?.role,
    );
    if (first === second) roles.add(first);
  }
  return roles.has('start') && roles.has('end');
}
