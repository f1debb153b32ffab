import type { Call, Expression, Select } from '../../syntax/tree/index.js';
import { conjunctsOf, findNode, hasSubquery, ownExpressions, walk, withoutParentheses } from '../../syntax/walk.js';
import { wordSet } from '../../syntax/keywords.js';
import { dependsOnLeftRow, type BoundJoin } from '../bind/join-kinds.js';
import { plainReference } from '../bind/names.js';
import type { Analysis, BoundSelect } from '../bound.js';
import type { Column } from '../columns.js';
import { durationOf } from '../durations.js';
import { isAggregateCall, isUnknownCall } from '../functions.js';
import { hasGroupingSets } from '../grouping-sets.js';
import type { Relation } from '../scope.js';
import { boundsIn } from '../shape-index.js';
import { tvfAggregatesOf } from '../tvf-aggregates.js';
import { asAuxiliary, BOUND_NAMES, type Window } from '../windows.js';

/** A step on both bounds of a window, which Flink runs as a window operator if they are a TVF's. */
export interface WindowStep {
  readonly kind: 'join' | 'Top-N' | 'aggregate';
  readonly windows: readonly Window[];
  /** The expressions that name the bounds. */
  readonly mentions: readonly Expression[];
  /** Of a join: the starts, and the ends. */
  readonly equated?: readonly (readonly [Column, Column])[];
  /** Of a join with USING or NATURAL. */
  readonly join?: BoundJoin;
}

/** A start or an end as a step sees it. */
interface SoundBound {
  readonly window: Window;
  readonly role: string;
}

interface Side {
  readonly column: Column;
  readonly relation: Relation;
  readonly mention?: Expression;
}

/** The aggregates that a window operator is known to compute as a plain one does. */
const ORDERLESS = wordSet('AVG COUNT MAX MIN SUM');

/**
 * Finds the steps that give the same final rows as window operators. That is known only over sound bounds: those of an
 * aggregate over fixed windows of event time, passed on unchanged, in time, and never padded with NULL.
 */
export class WindowSteps {
  /** Every bound in a result that has been seen, with its window if it is sound. */
  private readonly results = new Map<Column, Window | undefined>();
  /** The tables of the present SELECT whose bounds its joins have spoiled. */
  private readonly spoiled = new Set<Relation | undefined>();

  constructor(private readonly analysis: Analysis) {}

  /** A SELECT must come after those that it reads. */
  of(select: BoundSelect): WindowStep[] {
    const { node, scope, joins, place } = select;
    const result = this.analysis.results.get(node);
    const own = soundWindowOf(select);
    const steps: WindowStep[] = [];
    this.spoiled.clear();
    for (const join of joins) steps.push(...this.ofJoin(join, select));
    // A subquery is a join too.
    const hasSubqueries = ownExpressions(node).some(hasSubquery);
    if (hasSubqueries) for (const relation of scope.relations) this.spoiled.add(relation);

    const boundOf = (expression: Expression): SoundBound | undefined => {
      const role = asAuxiliary(withoutParentheses(expression))?.role;
      return role ? (own && !hasSubqueries ? { window: own, role } : undefined) : this.boundIn(this.sideOf(expression));
    };
    const groups = node.groupBy !== undefined || node.distinct;
    const regrouping = groups && !select.groupWindows.length ? regroupingOf(select, boundOf) : undefined;
    if (regrouping) steps.push(regrouping);
    const topNs = overCalls(select).map((call) => topNOf(call, node, boundOf));
    for (const topN of topNs) if (topN && (own || !groups || regrouping)) steps.push(topN);

    const passesOn = !hasSubqueries && !place.ordered && !topNs.includes(undefined) && (own || regrouping || !groups);
    const spoiled = new Set([...this.spoiled].flatMap((relation) => (relation ? boundColumnsOf(relation) : [])));
    for (const column of result ? boundsIn(result) : []) {
      const window = own ?? this.windowOf(column, spoiled);
      this.results.set(column, passesOn && column.facts.bound?.windows[0] === window ? window : undefined);
    }
    return steps;
  }

  private ofJoin(join: BoundJoin, select: BoundSelect): WindowStep[] {
    const { node, left, right } = join;
    const pairs = this.equatedSides(join, select).filter(([first, second]) => {
      const [one, other] = [this.boundIn(first), this.boundIn(second)];
      return one && one.role === other?.role && areAlike(one.window, other.window);
    });
    const [starts, ends] = ['start', 'end'].map((role) =>
      pairs.find(([{ column }]) => column.facts.bound?.role === role),
    );
    const windows = starts?.flatMap((side) => this.boundIn(side)?.window ?? []) ?? [];
    const isWindowJoin =
      starts &&
      ends?.every(
        (end, index) => end.relation === starts[index]?.relation && this.boundIn(end)?.window === windows[index],
      );
    const keepsTime = isWindowJoin || (node.right.kind !== 'join' && dependsOnLeftRow(node.right));
    if (!keepsTime || node.type === 'right' || node.type === 'full') for (const side of left) this.spoiled.add(side);
    if (!isWindowJoin || node.type === 'left' || node.type === 'full') for (const side of right) this.spoiled.add(side);
    if (!isWindowJoin || !ends) return [];
    const mentions = [...starts, ...ends].flatMap(({ mention }) => mention ?? []);
    const equated = [starts, ends].map(([first, second]) => [first.column, second.column] as const);
    return [{ kind: 'join', windows, mentions, equated, join }];
  }

  /** Each with its left side first. */
  private equatedSides({ node, left, right, merged }: BoundJoin, select: BoundSelect): [Side, Side][] {
    const isInner = ({ node: { type } }: BoundJoin): boolean =>
      type === 'inner' || type === 'comma' || type === 'cross';
    const where = select.joins.every(isInner) ? select.node.where?.body : undefined;
    const conjuncts = [node.on, where].flatMap((condition) => (condition ? conjunctsOf(condition) : []));
    const named = (relations: readonly Relation[], name: string): Side | undefined =>
      relations.flatMap((relation) => {
        const column = relation.known(name);
        return column ? [{ column, relation }] : [];
      })[0];
    const candidates = [
      ...merged.map((name) => [named(left, name), named(right, name)]),
      ...conjuncts.map((conjunct) =>
        conjunct.kind === 'binary' && conjunct.operator === '='
          ? [this.sideOf(conjunct.left), this.sideOf(conjunct.right)]
          : [],
      ),
    ];
    return candidates.flatMap((sides): [Side, Side][] => {
      const [first, second] = [left, right].map((own) => sides.find((side) => side && own.includes(side.relation)));
      return first && second ? [[first, second]] : [];
    });
  }

  private sideOf(mention: Expression): Side | undefined {
    const { column, relation } = plainReference(mention, this.analysis.references) ?? {};
    return column?.facts.bound && relation && { column, relation, mention };
  }

  private boundIn(side: Side | undefined): SoundBound | undefined {
    const role = side?.column.facts.bound?.role;
    const window = side && !this.spoiled.has(side.relation) ? this.windowOf(side.column) : undefined;
    return window && role && { window, role };
  }

  private windowOf(bound: Column, spoiled?: ReadonlySet<Column>): Window | undefined {
    let column: Column | undefined = bound;
    while (column?.facts.bound && !spoiled?.has(column)) {
      if (this.results.has(column)) return this.results.get(column);
      column = column.sources.length === 1 ? column.sources[0] : undefined;
    }
    return undefined;
  }
}

function boundColumnsOf(relation: Relation): Column[] {
  return boundsIn(relation.shape).flatMap(({ name }) => relation.listed(name) ?? []);
}

/** The window that a SELECT aggregates, if its bounds are sound. A window join would give two rowtimes where one is taken. */
function soundWindowOf(select: BoundSelect): Window | undefined {
  const [tvf] = tvfAggregatesOf([select]);
  const window = select.groupWindows[0] ?? (tvf?.detour ? undefined : tvf?.window);
  if (window?.time?.facts.attribute !== 'event' || window.kind === 'SESSION') return undefined;
  const { having, items } = select.node;
  const readsTime = (node: Expression): boolean => asAuxiliary(node)?.role === 'time';
  const hasTime =
    items.some(({ expression }) => findNode(expression, readsTime)) ||
    tvf?.bounds.some(({ facts }) => facts.bound?.role === 'time');
  // If this window is left, a join would carry its HAVING over to the other side.
  const filtersBounds = having && findNode(having.body, (node) => asAuxiliary(node) !== undefined);
  return hasTime || filtersBounds ? undefined : window;
}

function areAlike(one: Window, other: Window): boolean {
  const shape = ({ kind, intervals, offset, time }: Window): (string | number | undefined)[] => [
    kind,
    time?.facts.clock,
    offset ? durationOf(offset) : 0,
    ...intervals.map(durationOf),
  ];
  return !shape(one).includes(undefined) && shape(one).join() === shape(other).join();
}

type BoundOf = (expression: Expression) => SoundBound | undefined;

/** The step whose keys hold a sound start and end of one window, and no other bound of it. */
function stepOn(kind: WindowStep['kind'], keys: readonly Expression[], boundOf: BoundOf): WindowStep | undefined {
  const mentions = keys.filter(boundOf);
  const [first, second] = mentions.map(boundOf);
  if (mentions.length !== 2 || !first || first.window !== second?.window || first.role === second.role)
    return undefined;
  return { kind, windows: [first.window], mentions };
}

function regroupingOf({ node, groupedBy, outputs }: BoundSelect, boundOf: BoundOf): WindowStep | undefined {
  if (hasGroupingSets(node.groupBy) || (node.groupBy && node.distinct)) return undefined;
  const step = stepOn('aggregate', [...groupedBy.keys()], boundOf);
  if (!step) return undefined;
  const isUnproved = (inner: Expression): boolean =>
    isUnknownCall(inner) || (inner.kind === 'call' && isAggregateCall(inner) && !ORDERLESS.has(inner.key));
  if (ownExpressions(node, 'withoutWhere').some((expression) => findNode(expression, isUnproved))) return undefined;
  // Inside a window aggregate, the bounds and the other columns must not share a name.
  const taken = new Set<string>(Object.values(BOUND_NAMES));
  for (const mention of step.mentions) taken.add(groupedBy.get(mention)?.name ?? '');
  // The alias counts as written, though the result tells two of one name apart.
  const items = [...outputs].map(([{ alias }, { name, facts }]) => ({ name: alias?.name ?? name, facts }));
  return [...items, ...groupedBy.values()].some(({ name, facts }) => taken.has(name) && !facts.bound)
    ? undefined
    : step;
}

function overCalls({ node, scope }: BoundSelect): Call[] {
  const calls: Call[] = [];
  for (const expression of scope.hasOver ? ownExpressions(node) : [])
    walk(expression, (inner) => void (inner.kind === 'call' && inner.over && calls.push(inner)));
  return calls;
}

/** Flink's window Top-N takes only ROW_NUMBER, and only a constant N. */
function topNOf(call: Call, { qualify }: Select, boundOf: BoundOf): WindowStep | undefined {
  const step = call.key === 'ROW_NUMBER' ? stepOn('Top-N', call.over?.partitionBy ?? [], boundOf) : undefined;
  const use = step?.windows[0]?.uses.find((candidate) => candidate.kind === 'topN' && candidate.topN.call === call);
  if (use?.kind !== 'topN') return undefined;
  const condition = qualify && withoutParentheses(qualify.body);
  const isConstant = condition
    ? condition.kind === 'binary' && condition.right.kind === 'literal' && /^(?:<=?|=)$/.test(condition.operator)
    : use.topN.filtered;
  return isConstant && !use.topN.variableEnd ? step : undefined;
}
