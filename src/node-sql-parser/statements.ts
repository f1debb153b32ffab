import type { CreateView, Insert, Statement } from '../syntax/tree/index.js';
import { createTableOf, OPENING } from './create-table.js';
import { identifierOf, stringOf, tableOf } from './leaves.js';
import { selectOf, valuesOf } from './queries.js';
import { refuse, type Source, type TheirNode } from './source.js';

export function statementOf(statement: Statement, source: Source): TheirNode {
  const { start, end } = statement;
  switch (statement.kind) {
    case 'query':
      source.allowOnly([], start, statement.query.start);
      return selectOf(statement.query, source);
    case 'insert':
      return insertOf(statement, source);
    case 'createTable':
      return createTableOf(statement, source);
    case 'createView':
      return createViewOf(statement, source);
    case 'drop': {
      source.allowOnly(['DROP', 'TABLE', 'VIEW', 'IF', 'EXISTS'], start, statement.name.start);
      source.allowOnly([], statement.name.end, end);
      const prefix = source.keyAt(start, 2) === 'IF' ? 'if exists' : null;
      const keyword = source.keyAt(start, 1)?.toLowerCase();
      return { type: 'drop', keyword, prefix, name: [{ ...tableOf(statement.name), as: null }] };
    }
    case 'set': {
      const [left, right] = [statement.key, statement.value].map(stringOf);
      return { type: 'set', expr: [{ type: 'assign', left, symbol: '=', right }] };
    }
    case 'use':
      source.allowOnly(['USE'], start, statement.name.start);
      if (statement.name.parts.length > 1) refuse('USE with a catalog', statement.name);
      return { type: 'use', db: identifierOf(statement.name.parts[0]) };
    default: {
      const words = source.between(start, end).slice(0, 3);
      const opening = /^(?:(?:EXECUTE|BEGIN) STATEMENT SET|(?:CREATE|ALTER|DROP)(?: TEMPORARY)? \w+|\w+)/;
      const [name = 'such a'] = opening.exec(words.map(({ key }) => key).join(' ')) ?? [];
      return refuse(`${name} statements`, statement);
    }
  }
}

function insertOf({ start, end, target, columns, query }: Insert, source: Source): TheirNode {
  source.allowOnly(['INSERT', 'INTO', 'OVERWRITE', 'TABLE'], start, target.start);
  source.allowOnly(['('], target.end, columns?.[0]?.start ?? query.start);
  source.allowOnly([')'], columns?.at(-1)?.end ?? query.start, query.start);
  source.allowOnly([], query.end, end);
  return {
    type: 'insert',
    ...(query.kind === 'values' && { prefix: 'into' }),
    ...(source.keyAt(start, 1) === 'OVERWRITE' && { prefix: 'overwrite' }),
    table: [{ ...tableOf(target), as: null }],
    // sqlify adds no quotes here.
    columns: columns?.map((column) => source.wordsOf(column)) ?? null,
    values: query.kind === 'values' ? valuesOf(query, source) : selectOf(query, source),
    partition: null,
  };
}

function createViewOf(view: CreateView, source: Source): TheirNode {
  const { name, columns, query } = view;
  source.allowOnly([...OPENING, 'VIEW'], view.start, name.start);
  source.allowOnly([')', 'AS'], (columns?.at(-1) ?? name).end, query.start);
  const { table, ...path } = tableOf(name);
  return {
    type: 'create',
    keyword: 'view',
    temporary: view.temporary ? 'temporary' : null,
    if_not_exists: view.ifNotExists ? 'if not exists' : null,
    view: { ...path, view: table },
    columns: columns?.map(identifierOf) ?? null,
    select: selectOf(query, source),
  };
}
