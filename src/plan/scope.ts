import { niladicKey } from '../analysis/functions.js';
import type { SqlType } from '../analysis/types/sql-type.js';
import type { Span } from '../source/span.js';
import { dotted, type Expression, type Identifier, type Name, type Star } from '../syntax/tree/index.js';
import { withoutParentheses } from '../syntax/walk.js';
import { columnAt, inputAt } from './columns.js';
import { invalid, unsupported, type Planning } from './context.js';
import { fieldOf, typeCondition, typeExpression, type Scalar, type TypingEnvironment } from './expressions/index.js';
import type { PlanColumn, PlanNode } from './nodes.js';

/** One table of a FROM clause: a run of the row's columns. */
export interface Relation {
  /** Its alias, or its table's dotted name. */
  readonly path: readonly string[];
  readonly first: number;
  readonly count: number;
  /** In a subquery, a name is looked for at depth 0 before the depths of the queries around it. */
  readonly depth: number;
}

export interface NamedValue {
  readonly name: string;
  readonly value: Scalar;
}

/** The names of a row's columns. */
export class Scope {
  constructor(
    readonly row: Pick<PlanNode, 'columns'>,
    readonly relations: readonly Relation[],
    readonly planning: Planning,
    /** The columns that USING makes one of two. */
    readonly merged: readonly NamedValue[] = [],
  ) {}

  static of(node: PlanNode, path: readonly string[], planning: Planning): Scope {
    return new Scope(node, [{ path, first: 0, count: node.columns.length, depth: 0 }], planning);
  }

  /** `intercept` is asked first about each node. */
  environment(intercept?: (node: Expression) => Scalar | undefined): TypingEnvironment {
    const { flink, timeZone, functions, warn } = this.planning;
    return { flink, timeZone, functions, warn, intercept: (node) => intercept?.(node) ?? this.resolveLeaf(node) };
  }

  type(expression: Expression): Scalar {
    return typeExpression(expression, this.environment());
  }

  condition(expression: Expression): Scalar {
    return typeCondition(expression, this.environment());
  }

  /** The index of the column that an expression is, if it is nothing more. */
  indexOf(expression: Expression): number | undefined {
    const node = withoutParentheses(expression);
    const scalar = node.kind === 'name' ? this.resolve(node) : undefined;
    return scalar?.kind === 'input' ? scalar.index : undefined;
  }

  resolve(name: Name): Scalar | undefined {
    const found = this.resolveColumn(name);
    return found && fieldsOf(found.value, found.fields);
  }

  /** A name's column, and the fields that follow it. */
  resolveColumn(name: Name): { readonly value: Scalar; readonly fields: readonly Identifier[] } | undefined {
    if (niladicKey(name)) return undefined;
    const { parts } = name;
    for (let qualifiers = Math.min(3, parts.length - 1); qualifiers > 0; qualifiers--) {
      const relation = this.relationNamed(parts.slice(0, qualifiers));
      const [index] = relation ? this.indexesNamed(relation, parts[qualifiers]?.name) : [];
      if (index !== undefined) return { value: this.read(index, name), fields: parts.slice(qualifiers + 1) };
    }
    const [{ name: first }, ...fields] = parts;
    const merged = this.merged.find((column) => column.name === first);
    if (merged) return { value: merged.value, fields };
    for (const depth of [0, 1]) {
      const [index, other] = this.relations.flatMap((relation) =>
        relation.depth === depth ? this.indexesNamed(relation, first) : [],
      );
      if (other !== undefined)
        invalid(name, `the column ${first} is ambiguous`, { fix: 'qualify it with its table, or rename one of them' });
      if (index !== undefined) return { value: this.read(index, name), fields };
    }
    // Flink also finds a field of a ROW column by its bare name.
    const holders = this.row.columns.flatMap(({ type }, index) => (hasField(type, first) ? [index] : []));
    return holders.length === 1 ? { value: this.read(holders[0] ?? 0, name), fields: parts } : undefined;
  }

  /** A column that cannot be computed passes through `*`, and is refused only where it is read. */
  expand(star: Star): NamedValue[] {
    const [qualifier, ...more] = star.qualifier;
    const relation = qualifier && this.relationNamed(star.qualifier);
    if (qualifier && !relation) {
      const row = this.resolve({ ...star, kind: 'name', parts: [qualifier, ...more] });
      if (row?.type.kind !== 'ROW') invalid(star, `there is no table or ROW called ${qualifier.name}`);
      return row.type.fields.flatMap(({ name }) => ({ name, value: fieldOf(row, name) ?? row }));
    }
    const merged = relation ? [] : this.merged;
    const columns = (relation ? [relation] : this.relations.filter(({ depth }) => depth === 0))
      .flatMap(indexesOf)
      .flatMap((index) => {
        const { name } = columnAt(this.row, index);
        return name === '$rowtime' || merged.some((column) => column.name === name)
          ? []
          : [{ name, value: inputAt(this.row, index) }];
      });
    return [...merged, ...columns];
  }

  private resolveLeaf(node: Expression): Scalar | undefined {
    if (node.kind === 'subquery') {
      unsupported(node, 'a subquery can stand only in FROM, or in a WHERE that joins two windows with EXISTS or IN');
    }
    if (node.kind !== 'name') return undefined;
    if (node.parts.some(({ form }) => form === 'placeholder')) {
      unsupported(node, `the placeholder ${dotted(node)} must be filled in before code can be generated`);
    }
    return this.resolve(node);
  }

  private read(index: number, place: Span): Scalar {
    requireComputable(columnAt(this.row, index), place);
    return inputAt(this.row, index);
  }

  private relationNamed(path: readonly Identifier[]): Relation | undefined {
    const agrees = (own: readonly string[]): boolean =>
      own.length > 0 && path.toReversed().every(({ name }, back) => (own.at(-1 - back) ?? name) === name);
    return this.relations.toSorted((a, b) => a.depth - b.depth).find((relation) => agrees(relation.path));
  }

  private indexesNamed(relation: Relation, name: string | undefined): number[] {
    return indexesOf(relation).filter((index) => this.row.columns[index]?.name === name);
  }
}

export function fieldsOf(value: Scalar, fields: readonly Identifier[]): Scalar {
  return fields.reduce(
    (row, field) => fieldOf(row, field.name) ?? invalid(field, `there is no field called ${field.name}`),
    value,
  );
}

function indexesOf({ first, count }: Relation): number[] {
  return Array.from({ length: count }, (_, offset) => first + offset);
}

function hasField(type: SqlType, name: string): boolean {
  return type.kind === 'ROW' && type.fields.some((field) => field.name === name);
}

export function requireComputable({ name, problem }: PlanColumn, place: Span): void {
  if (problem)
    unsupported(place, `the column ${name} cannot be computed: ${problem.message}`, {
      detail: problem.detail,
      fix: problem.fix,
    });
}
