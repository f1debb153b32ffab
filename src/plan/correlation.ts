import type { Expression, Query, Select } from '../syntax/tree/index.js';
import { conjunctsOf, findNode, queryWithoutParentheses } from '../syntax/walk.js';
import { inputAt } from './columns.js';
import { boundSelect, unsupported, type Planning } from './context.js';
import { callOf } from './expressions/index.js';
import type { Rows } from './from.js';
import { shifted, type JoinTerm } from './joins.js';
import type { PlanNode } from './nodes.js';
import { planQuery } from './queries.js';
import { planSelect } from './select.js';

/** The equalities by which a subquery's WHERE reads the query around it. */
export interface Correlation {
  readonly conjuncts: ReadonlySet<Expression>;
  /** The subquery's side of each. It groups and ranks by these too, and gives them as its last columns. */
  readonly keys: readonly Expression[];
}

export interface CorrelatedQuery {
  readonly node: PlanNode;
  /** How many of its columns are its own. */
  readonly width: number;
  /** What joins the outer rows to it, or to a node with the same columns. */
  readonly termsOver: (right: PlanNode) => JoinTerm[];
}

/** Plans a subquery once for all outer rows. */
export function planCorrelated(query: Query, outer: Rows): CorrelatedQuery {
  const { planning } = outer.layout;
  const bare = queryWithoutParentheses(query);
  const select = bare.kind === 'ordered' ? bare.body : bare;
  const pairs = select.kind === 'select' ? equalitiesOf(select, planning) : [];
  const correlation = { conjuncts: new Set(pairs.map(({ conjunct }) => conjunct)), keys: pairs.map(({ own }) => own) };
  const node = select.kind === 'select' ? planSelect(select, planning, correlation) : planQuery(query, planning);
  const width = node.columns.length - pairs.length;
  const termsOver = (right: PlanNode): JoinTerm[] =>
    pairs.map(({ other }, index) => {
      const own = shifted(inputAt(right, width + index), outer.node.columns.length);
      const equated = [outer.layout.value(other), own] as const;
      return { condition: callOf('=', [...equated], planning.timeZone), equated };
    });
  return { node, width, termsOver };
}

function equalitiesOf(
  select: Select,
  planning: Planning,
): { conjunct: Expression; own: Expression; other: Expression }[] {
  const { scope } = boundSelect(select, planning);
  const reads = (expression: Expression, isOwn: boolean): boolean =>
    findNode(expression, (node) => {
      const reference = node.kind === 'name' ? planning.analysis.references.get(node) : undefined;
      return reference !== undefined && (reference.scope === scope) === isOwn;
    }) !== undefined;
  return (select.where ? conjunctsOf(select.where.body) : [])
    .filter((conjunct) => reads(conjunct, false))
    .map((conjunct) => {
      const sides = conjunct.kind === 'binary' && conjunct.operator === '=' ? [conjunct.left, conjunct.right] : [];
      const own = sides.find((side) => !reads(side, false));
      const other = sides.find((side) => side !== own && !reads(side, true));
      if (own && other) return { conjunct, own, other };
      return unsupported(conjunct, 'this subquery can be tied to the query around it only by equalities', {
        fix: 'write it as a join, or as an EXISTS that only filters',
      });
    });
}
