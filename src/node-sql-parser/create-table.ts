import type { Token } from '../syntax/lexer.js';
import type { ColumnDefinition, CreateTable } from '../syntax/tree/index.js';
import { withoutParentheses } from '../syntax/walk.js';
import { expressionOf } from './expressions.js';
import { columnOf, identifierOf, stringOf, tableOf, typeOf } from './leaves.js';
import { selectOf } from './queries.js';
import { refuse, type Source, type TheirNode } from './source.js';

export const OPENING = ['CREATE', 'TEMPORARY', 'IF', 'NOT', 'EXISTS'];

export function createTableOf(table: CreateTable, source: Source): TheirNode {
  const { name, options, like, query } = table;
  source.allowOnly([...OPENING, 'TABLE'], table.start, name.start);
  const head = {
    type: 'create',
    keyword: 'table',
    temporary: table.temporary ? 'temporary' : null,
    if_not_exists: table.ifNotExists ? 'IF NOT EXISTS' : null,
    table: [{ ...tableOf(name), as: null }],
  };
  // Beside a LIKE, sqlify prints nothing else.
  if (like && source.keyAt(name.end) === 'LIKE' && like.table.end === table.end)
    return { ...head, like: { type: 'like', table: [{ ...tableOf(like.table), as: null }] } };
  if (like) refuse('LIKE with columns or options', like.table);

  const clauses = new Clauses(table, source);
  const definitions = clauses.definitions();
  const tableOptions = clauses.tableOptions();
  // Strings have no key.
  source.allowOnly(['(', ')', ',', 'WITH', '=', '', 'AS'], clauses.offset, query?.start ?? table.end);
  const pairs = [...options].map(([key, value]) => ({ keyword: stringOf(key), symbol: '=', value: stringOf(value) }));
  return {
    ...head,
    create_definitions: definitions.length ? definitions : null,
    table_options: tableOptions.length ? tableOptions : null,
    with: pairs.length ? pairs : null,
    ...(query && { as: 'as', query_expr: selectOf(query, source) }),
  };
}

/** Our tree keeps no constraints, comments or partitioning, so these are read from the tokens, in their order. */
class Clauses {
  offset: number;
  private columnsRead = 0;

  constructor(
    private readonly table: CreateTable,
    private readonly source: Source,
  ) {
    this.offset = table.name.end;
  }

  definitions(): TheirNode[] {
    if (!this.accept('(')) return [];
    const definitions: TheirNode[] = [];
    while (!this.accept(')')) {
      definitions.push(this.definition());
      if (!this.accept(',') && !this.isAt(')')) this.refuseNext();
    }
    return definitions;
  }

  tableOptions(): TheirNode[] {
    const comment = this.accept('COMMENT') ? [{ keyword: 'comment', value: this.source.textOf(this.string()) }] : [];
    if (!this.accept('PARTITIONED', 'BY')) return comment;
    const names = this.names().map((name) => `\`${name}\``);
    return [...comment, { keyword: 'partitioned by', value: `(${names.join(', ')})` }];
  }

  private definition(): TheirNode {
    const { table, source } = this;
    const column = table.columns[this.columnsRead];
    if (column?.start === source.startOfTokenAt(this.offset)) return this.column(column);
    const { watermark } = table;
    const start = this.offset;
    if (watermark && this.accept('WATERMARK', 'FOR')) {
      if (watermark.column.start !== source.startOfTokenAt(this.offset) || watermark.column.parts.length > 1)
        refuse('a second or nested WATERMARK', { start: source.startOfTokenAt(start), end: this.offset });
      this.offset = watermark.expression.end;
      return {
        resource: 'constraint',
        constraint_type: 'watermark for',
        index: identifierOf(watermark.column.parts[0]),
        index_type: { keyword: 'as' },
        definition: [expressionOf(withoutParentheses(watermark.expression), source)],
      };
    }
    const named = this.accept('CONSTRAINT') && { keyword: 'constraint', constraint: this.name() };
    if (!this.accept('PRIMARY', 'KEY')) this.refuseNext();
    return {
      resource: 'constraint',
      ...named,
      constraint_type: 'primary key',
      definition: this.names().map((name) => columnOf([name])),
      ...(this.accept('NOT', 'ENFORCED') && { enforced: 'not enforced' }),
    };
  }

  private column(column: ColumnDefinition): TheirNode {
    const { source } = this;
    const { type, computed, metadata } = column;
    this.columnsRead++;
    this.offset = (computed ?? type ?? refuse('a column with no type', column)).end;
    return {
      column: columnOf([identifierOf(column.name)]),
      resource: 'column',
      ...(type && { definition: typeOf(type, source) }),
      ...(type?.notNull && { nullable: { type: 'not null', value: 'not null' } }),
      ...(computed && {
        generated: { type: 'generated', value: 'as', expr: expressionOf(withoutParentheses(computed), source) },
      }),
      ...(metadata && this.accept('METADATA') && { generated_by_default: { type: 'default', value: this.metadata() } }),
      ...(this.accept('PRIMARY', 'KEY') && {
        primary_key: this.accept('NOT', 'ENFORCED') ? 'primary key not enforced' : 'primary key',
      }),
      ...(this.accept('COMMENT') && { comment: this.comment() }),
    };
  }

  private metadata(): string {
    const from = this.accept('FROM') ? ` FROM ${this.source.textOf(this.string())}` : '';
    return `METADATA${from}${this.accept('VIRTUAL') ? ' VIRTUAL' : ''}`;
  }

  private comment(): TheirNode {
    const value = this.source.textOf(this.string()).slice(1, -1);
    return { type: 'comment', keyword: 'comment', value: { type: 'single_quote_string', value } };
  }

  private names(): string[] {
    if (!this.accept('(')) this.refuseNext();
    const names = [this.name()];
    while (this.accept(',')) names.push(this.name());
    if (!this.accept(')')) this.refuseNext();
    return names;
  }

  /** As it stands between back quotes. */
  private name(): string {
    return this.source.textOf(this.take(/^[`\p{L}_$]/u)).replace(/^`(.*)`$/s, '$1');
  }

  private string(): Token {
    return this.take(/^'/);
  }

  private take(opening: RegExp): Token {
    const token = this.source.tokenAt(this.offset);
    if (!token || !opening.test(this.source.textOf(token))) return this.refuseNext();
    this.offset = token.end;
    return token;
  }

  private isAt(...keys: string[]): boolean {
    return keys.every((key, further) => this.source.keyAt(this.offset, further) === key);
  }

  private accept(...keys: string[]): boolean {
    if (!this.isAt(...keys)) return false;
    this.offset = this.source.tokenAt(this.offset, keys.length - 1)?.end ?? this.table.end;
    return true;
  }

  private refuseNext(): never {
    this.source.allowOnly([], this.offset, this.table.end);
    return refuse('this CREATE TABLE', this.table);
  }
}
