import type { Name, TableSource } from '../syntax/tree/index.js';
import { copyOf, newColumn, withLoss, type AttributeLoss, type Column, type Shape } from './columns.js';

/** One table of a FROM clause. */
export class Relation {
  readonly columns: Column[] = [];
  /** Set when a join takes the time attributes from all of its columns. */
  loss?: AttributeLoss;
  private readonly byName = new Map<string, Column>();

  constructor(
    readonly source: TableSource | undefined,
    /** Its alias, or its table's dotted name. A reference may use any tail of it. */
    readonly path: readonly string[],
    readonly shape: Shape,
  ) {
    for (const column of shape.columns) this.add({ ...copyOf(column), hidden: column.hidden });
  }

  known(name: string): Column | undefined {
    if (name !== '$rowtime' || !this.shape.stored || this.byName.has(name)) return this.byName.get(name);
    const system = { ...newColumn(name, { clock: 'instant', attribute: 'event' }), hidden: true };
    this.byName.set(name, system);
    return system;
  }

  /** Also takes the script's word for a column, if the schema is not known. */
  column(name: string): Column | undefined {
    const known = this.known(name);
    if (known || !this.shape.open) return known;
    return this.add({
      ...newColumn(name, withLoss({ structured: true }, this.shape.loss)),
      hidden: name.startsWith('$'),
    });
  }

  private add(column: Column): Column {
    this.columns.push(column);
    if (!this.byName.has(column.name)) this.byName.set(column.name, column);
    return column;
  }
}

/** What a name in an expression stands for. */
export interface Reference {
  readonly column: Column;
  readonly scope: Scope;
  /** Absent for a column of USING, and for one that any of several unknown tables may have. */
  readonly relation?: Relation;
  /** How many of the name's parts name the table. Those after the column name fields. */
  readonly qualifiers: number;
}

/** The names that one SELECT can see. */
export class Scope {
  readonly relations: Relation[] = [];
  /** It mentions a column of a query around it. */
  correlated = false;
  /** How many names in its subqueries mention its columns. */
  mentionsFromSubqueries = 0;
  private readonly byAlias = new Map<string, Relation[]>();
  private readonly byColumn = new Map<string, Omit<Reference, 'qualifiers'>>();
  private readonly openRelations: Relation[] = [];
  /** Columns that any of several unknown tables may have. */
  private readonly unplaced = new Map<string, Column>();

  constructor(readonly parent?: Scope) {}

  add(relation: Relation): void {
    this.relations.push(relation);
    if (relation.shape.open) this.openRelations.push(relation);
    const alias = relation.path.at(-1);
    if (alias !== undefined) this.byAlias.set(alias, [...(this.byAlias.get(alias) ?? []), relation]);
    for (const column of relation.columns) {
      if (!this.byColumn.has(column.name)) this.byColumn.set(column.name, { column, relation, scope: this });
    }
  }

  /** Makes a bare name mean the one column that USING or NATURAL makes of two. */
  merge(column: Column): void {
    this.byColumn.set(column.name, { column, scope: this });
  }

  /** The column that a bare name means, if that is known without guessing. */
  named(name: string): Column | undefined {
    return this.byColumn.get(name)?.column;
  }

  relationNamed(path: readonly string[]): Relation | undefined {
    const candidates = this.byAlias.get(path.at(-1) ?? '');
    const agrees = ({ path: own }: Relation): boolean =>
      path.toReversed().every((part, back) => (own.at(-1 - back) ?? part) === part);
    return candidates?.find(agrees);
  }

  resolve(name: Name): Reference | undefined {
    const parts = name.parts.map((part) => part.name);
    let guessIn: Scope | undefined;
    for (const scope of this.outward()) {
      const qualified = scope.qualified(parts);
      if (qualified) return qualified.column && { ...qualified, column: qualified.column };
      const bare = guessIn ? undefined : scope.bare(name.parts[0].name);
      if (bare) return bare;
      if (scope.openRelations.length) guessIn ??= scope;
    }
    return guessIn?.guess(name.parts[0].name);
  }

  *outward(): Generator<Scope> {
    yield this;
    for (let scope = this.parent; scope; scope = scope.parent) yield scope;
  }

  private qualified(parts: readonly string[]): (Omit<Reference, 'column'> & { column?: Column }) | undefined {
    for (let qualifiers = Math.min(3, parts.length - 1); qualifiers > 0; qualifiers--) {
      const relation = this.relationNamed(parts.slice(0, qualifiers));
      if (relation) return { column: relation.column(parts[qualifiers] ?? ''), relation, scope: this, qualifiers };
    }
    return undefined;
  }

  private bare(name: string): Reference | undefined {
    const listed = this.byColumn.get(name);
    if (listed) return { ...listed, qualifiers: 0 };
    if (name !== '$rowtime') return undefined;
    const relation = this.relations.find((candidate) => candidate.known(name));
    const column = relation?.known(name);
    return column && { column, relation, scope: this, qualifiers: 0 };
  }

  private guess(name: string): Reference {
    // A bare name is in one table only, so a qualified mention of it elsewhere tells which.
    const relation =
      this.openRelations.length === 1 ? this.openRelations[0] : this.openRelations.find((open) => open.known(name));
    const column = relation?.column(name) ?? this.unplaced.get(name) ?? newColumn(name, { structured: true });
    if (relation) this.byColumn.set(name, { column, relation, scope: this });
    else this.unplaced.set(name, column);
    return { column, relation, scope: this, qualifiers: 0 };
  }
}
