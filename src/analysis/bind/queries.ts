import { flatMap } from '../../source/lists.js';
import type { Name, Query, SetOperation, Values, With } from '../../syntax/tree/index.js';
import { present, withoutParentheses } from '../../syntax/walk.js';
import type { QueryPlace } from '../bound.js';
import { recordRegrouping, UnionTrees, windowsBoundedBy } from '../bounded-windows.js';
import { columnFrom, renamed, UNKNOWN_TABLE, withLoss, type Column, type ColumnFacts, type Shape } from '../columns.js';
import { Scope } from '../scope.js';
import { typeText } from '../type-text.js';
import type { Binding } from './context.js';
import { deriveColumn } from './derived-columns.js';
import { afterDetour, detourOfUnion } from './detours.js';
import { bindExpression, bindUnchecked } from './expressions.js';
import { bindSelect } from './select.js';

/** `outer` is the scope of the query around it, if its names can be seen from here. */
export function bindQuery(query: Query, outer: Scope | undefined, place: QueryPlace, binding: Binding): Shape {
  const before = binding.unrepeatable.length;
  const result = resultOf(query, outer, place, binding);
  const unrepeatable = binding.unrepeatable[before];
  const shape = unrepeatable === undefined ? result : { ...result, unrepeatable };
  binding.results.set(query, shape);
  return shape;
}

function resultOf(query: Query, outer: Scope | undefined, place: QueryPlace, binding: Binding): Shape {
  switch (query.kind) {
    case 'select':
      return bindSelect(query, outer, place, binding);
    case 'parenthesizedQuery':
      return bindQuery(query.inner, outer, { named: place.named, tvfInput: place.tvfInput }, binding);
    case 'ordered': {
      // An ORDER BY above a set operation or parentheses reads the result by name.
      const ordered = query.body.kind === 'select' ? query : undefined;
      if (!ordered)
        bindUnchecked(
          query.orderBy.map(({ expression }) => expression),
          binding,
        );
      return bindQuery(
        query.body,
        outer,
        { ...place, named: place.named || (!ordered && query.orderBy.length > 0), ordered },
        binding,
      );
    }
    case 'with':
      return bindWith(query, outer, place, binding);
    case 'setOperation':
      return bindSetOperation(query, outer, place, binding);
    case 'tableQuery':
      return bindTableName(query.name, binding);
    case 'values':
      return bindValues(query, outer, binding);
  }
}

export function bindTableName(name: Name, binding: Binding): Shape {
  const [{ name: first }, second] = name.parts;
  const common = second ? undefined : binding.commonTables.findLast((tables) => tables.has(first))?.get(first);
  const entry = common ? undefined : binding.catalog.find(name);
  if (entry?.view) binding.statement.reads.add(entry.view);
  const shape = common ?? entry?.shape ?? UNKNOWN_TABLE;
  if (shape.unrepeatable) binding.unrepeatable.push(shape.unrepeatable);
  return shape;
}

function bindWith({ definitions, body }: With, outer: Scope | undefined, place: QueryPlace, binding: Binding): Shape {
  const tables = new Map<string, Shape>();
  binding.commonTables.push(tables);
  for (const { name, columns, query } of definitions) {
    tables.set(name.name, renamed(bindQuery(query, outer, { named: !columns }, binding), columns));
  }
  const shape = bindQuery(body, outer, place, binding);
  binding.commonTables.pop();
  return shape;
}

function bindValues({ rows }: Values, outer: Scope | undefined, binding: Binding): Shape {
  const scope = new Scope(outer);
  for (const row of rows) bindExpression(row, scope, binding);
  const first = rows[0] && withoutParentheses(rows[0]);
  const items =
    first?.kind === 'constructor' && (first.type === 'list' || first.type === 'row') ? first.items : rows.slice(0, 1);
  const columns = items.map((item, index): Column => {
    const column = deriveColumn(item, `EXPR$${index}`, binding);
    return rows.length === 1
      ? column
      : { ...column, facts: { attribute: 'none', structured: column.facts.structured } };
  });
  return { columns, open: false };
}

function bindSetOperation(query: SetOperation, outer: Scope | undefined, place: QueryPlace, binding: Binding): Shape {
  const unionAll = query.operator === 'UNION' && query.all;
  const shapes = query.operands.map((operand, index) =>
    bindQuery(operand, outer, { named: place.named && index === 0, setOperand: !unionAll }, binding),
  );
  const [first = UNKNOWN_TABLE] = shapes;
  const loss = unionAll ? shapes.find((shape) => shape.loss)?.loss : { span: query, cause: query.operator };
  const aligned = shapes.every((shape) => !shape.open);
  const trees = new UnionTrees();
  const columns = first.columns.map(({ name }, index): Column => {
    const namesakes = aligned || !first.columns[index]?.facts.bound ? [] : rawBoundsNamed(name, shapes);
    const isPlaced = aligned || namesakes.length === shapes.length;
    // Without positions, a column may be any of an open branch's.
    const sources =
      isPlaced && !aligned
        ? namesakes
        : flatMap(shapes, (shape) =>
            shape.open || first.open
              ? likelySources(shape, name, shape === first)
              : shape.columns.slice(index, index + 1),
          );
    const facts = isPlaced
      ? commonFacts(
          sources.map((source) => source.facts),
          trees,
        )
      : partialFacts(first.columns[index]?.facts ?? {});
    const column = columnFrom(
      sources,
      name,
      withLoss(facts, unionAll ? undefined : loss),
      isPlaced ? undefined : 'guessed',
    );
    return afterDetour(column, facts.bound && unionAll ? detourOfUnion(query, sources) : undefined);
  });
  if (!unionAll) recordRegrouping(windowsBoundedBy(columns));
  return {
    columns,
    open: first.open,
    loss,
    updating: query.operator !== 'UNION' || shapes.some((shape) => shape.updating),
  };
}

/** A TVF puts its bounds last, so they line up in `SELECT *` whatever the other columns are. */
function rawBoundsNamed(name: string, shapes: readonly Shape[]): Column[] {
  return shapes.flatMap(
    ({ columns }) => columns.find((column) => column.name === name && column.facts.bound?.aggregated === false) ?? [],
  );
}

function likelySources(shape: Shape, name: string, isFirst: boolean): readonly Column[] {
  return isFirst ? shape.columns.filter((column) => column.name === name) : shape.columns;
}

/** Branches of a union agree on a time column's type, or Flink refuses it. So the first speaks for those unknown. */
function partialFacts({ clock, attribute, loss }: ColumnFacts): ColumnFacts {
  return { clock, attribute, loss, structured: true };
}

function commonFacts(all: readonly ColumnFacts[], trees: UnionTrees): ColumnFacts {
  const [first = {}] = all;
  const shared = (read: (facts: ColumnFacts) => unknown): boolean => all.every((facts) => read(facts) === read(first));
  const firstKnown = <Key extends keyof ColumnFacts>(key: Key): ColumnFacts[Key] =>
    all.find((facts) => facts[key])?.[key];
  const loss = firstKnown('loss');
  return {
    type: shared(({ type }) => type && typeText(type)) ? first.type : undefined,
    clock: firstKnown('clock'),
    attribute: loss ? 'none' : firstKnown('attribute'),
    loss,
    rank: firstKnown('rank'),
    structured: firstKnown('structured'),
    bound:
      first.bound && shared(({ bound }) => bound?.role)
        ? {
            role: first.bound.role,
            windows: trees.of(first.bound.windows, present(all.map(({ bound }) => bound?.windows))),
            aggregated: all.every(({ bound }) => bound?.aggregated),
          }
        : undefined,
  };
}
