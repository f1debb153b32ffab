import type { Call, Expression } from '../../syntax/tree/index.js';
import { conjunctsOf, findNode, present, walk, withoutParentheses } from '../../syntax/walk.js';
import { rankLimitIn } from '../bind/select-changes.js';
import type { Analysis, BoundSelect } from '../bound.js';
import type { Column } from '../columns.js';
import { RANKING_FUNCTIONS } from '../functions.js';

/** An `end` makes a Top-N, and a `start` needs one. A `sieve`, such as `n <> 2`, leaves a plain OVER window. */
export interface RankFilter {
  readonly kind: 'end' | 'start' | 'sieve' | 'unclear';
  readonly condition: Expression;
  /** The last rank that it keeps. */
  readonly limit?: number;
}

export type RankFilters = ReadonlyMap<Call, readonly RankFilter[]>;

export function rankFiltersIn(selects: readonly BoundSelect[], analysis: Analysis): RankFilters {
  const filters = new Map<Call, RankFilter[]>();
  if (!selects.some(({ scope }) => scope.hasOver)) return filters;
  const add = (call: Call, kind: RankFilter['kind'], condition: Expression): void => {
    const own = filters.get(call) ?? [];
    own.push({ kind, condition, limit: kind === 'end' ? rankLimitIn(condition) : undefined });
    filters.set(call, own);
  };
  const ranks = ranksIn(selects);
  const origins = new Map<Column, Column>();
  const indirect = new Map<Column, Expression>();
  for (const { node, joins } of selects) {
    const conditions = [node.where?.body, node.having?.body, node.qualify?.body, ...joins.map((join) => join.node.on)];
    for (const condition of present(conditions).flatMap(conjunctsOf)) {
      walk(condition, (mention) => {
        if (isRanking(mention)) add(mention, kindOf(condition, mention), condition);
        if (mention.kind !== 'name') return;
        const column = (analysis.aliases.get(mention) ?? analysis.references.get(mention))?.column;
        const origin = column && originOf(column, origins);
        const rank = origin && ranks.get(origin);
        // Above a join, a filter may or may not be pushed down to the rank.
        if (rank?.isBare && !joins.length) add(rank.call, kindOf(condition, mention), condition);
        else if (origin) indirect.set(origin, condition);
      });
    }
  }
  // A Map's iterator also visits what is added on the way.
  for (const [column, condition] of indirect) {
    const rank = ranks.get(column);
    if (rank) add(rank.call, 'unclear', condition);
    for (const source of column.sources) if (!indirect.has(source)) indirect.set(source, condition);
  }
  return filters;
}

/** A rank is bare if it is the whole of its column, with no LIMIT above it. */
function ranksIn(selects: readonly BoundSelect[]): Map<Column, { call: Call; isBare: boolean }> {
  const ranks = new Map<Column, { call: Call; isBare: boolean }>();
  for (const { outputs, place, scope } of selects) {
    for (const [{ expression }, column] of scope.hasOver ? outputs : []) {
      const call = findNode(expression, isRanking);
      if (call && isRanking(call))
        ranks.set(column, { call, isBare: call === withoutParentheses(expression) && !place.ordered?.limit });
    }
  }
  return ranks;
}

/** The column that this is a plain copy of. `known` keeps a chain of views linear. */
function originOf(column: Column, known: Map<Column, Column>): Column {
  const copies: Column[] = [];
  let origin = column;
  while (!known.has(origin) && !origin.origin && origin.sources[0] && origin.sources.length === 1) {
    copies.push(origin);
    origin = origin.sources[0];
  }
  origin = known.get(origin) ?? origin;
  for (const copy of copies) known.set(copy, origin);
  return origin;
}

/** The conditions that keep one row of a rank that another condition keeps more of. The planner may merge the two. */
export function tighteningConditions(filters: RankFilters): Set<Expression> {
  const mixed = [...filters.values()].filter((own) => own.some(({ limit = 1 }) => limit > 1));
  return new Set(mixed.flatMap((own) => own.filter(({ limit }) => limit === 1).map(({ condition }) => condition)));
}

function isRanking(node: Expression): node is Call {
  return node.kind === 'call' && node.over !== undefined && RANKING_FUNCTIONS.has(node.key);
}

function kindOf(condition: Expression, rank: Expression): RankFilter['kind'] {
  const isRank = (side: Expression): boolean => withoutParentheses(side) === rank;
  if (condition.kind === 'between') return isRank(condition.operand) && !condition.negated ? 'end' : 'unclear';
  if (condition.kind === 'in') {
    const { operand, values } = condition;
    const items = values.kind === 'constructor' ? values.items : [];
    const distinct = new Set(items.map((item) => (item.kind === 'literal' ? item.value : '')));
    return isRank(operand) && distinct.size > 1 && distinct.size < 20 ? 'sieve' : 'unclear';
  }
  if (condition.kind !== 'binary' || isRank(condition.left) === isRank(condition.right)) return 'unclear';
  const { operator } = condition;
  if (operator === '<>' || operator === 'IS DISTINCT FROM') return 'sieve';
  const other = withoutParentheses(isRank(condition.left) ? condition.right : condition.left);
  if (!/^(?:[<>]=?|=)$/.test(operator) || other.kind !== 'literal' || other.type !== 'number') return 'unclear';
  return operator === '=' || operator.startsWith('<') === isRank(condition.left) ? 'end' : 'start';
}
