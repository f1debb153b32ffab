import type { ColumnDefinition, CreateTable, Expression, Identifier, TableChange } from '../syntax/tree/index.js';
import { findNode } from '../syntax/walk.js';
import type { TableDefinition } from './catalog.js';
import { misfit } from './types/misfit.js';

type TableParts = Pick<CreateTable, 'columns' | 'primaryKey' | 'watermark'>;

/** The table as a CREATE TABLE would list it after the change. Throws a `Misfit` if Flink refuses the change. */
export function alteredTable(definition: TableDefinition, change: TableChange): TableParts {
  const { primaryKey, watermark } = definition;
  const columns = definition.columns.map((column) => column.definition);
  const table = { columns, primaryKey, watermark };
  switch (change.kind) {
    case 'add':
    case 'modify':
      return withElements(table, change);
    case 'dropColumns':
      return withoutColumns(table, change.names);
    case 'renameColumn': {
      const { from, to } = change;
      const position = positionOf(from, columns);
      requireUnread(from, table);
      requireNew(to, columns);
      return {
        columns: columns.map((column, index) => (index === position ? { ...column, name: to } : column)),
        primaryKey: primaryKey.map((name) => (name === from.name ? to.name : name)),
        watermark,
      };
    }
    case 'dropWatermark':
      return watermark ? { ...table, watermark: undefined } : misfit('this table has no watermark to drop');
    case 'dropKey':
      return primaryKey.length ? { ...table, primaryKey: [] } : misfit('this table has no primary key to drop');
    case 'reset':
    case 'storage':
      return table;
  }
}

function withElements(table: TableParts, change: Extract<TableChange, { kind: 'add' | 'modify' }>): TableParts {
  const adds = change.kind === 'add';
  const requireVerb = (part: string, exists: boolean): void => {
    if (adds && exists) misfit(`this table has a ${part} already`, 'write MODIFY to replace it');
    if (!adds && !exists) misfit(`this table has no ${part} to modify`, 'write ADD');
  };
  if (change.watermark) requireVerb('watermark', table.watermark !== undefined);
  if (change.primaryKey.length) requireVerb('primary key', table.primaryKey.length > 0);
  const columns = [...table.columns];
  for (const { definition } of change.columns) {
    if (adds) requireNew(definition.name, columns);
    columns[adds ? columns.length : positionOf(definition.name, columns)] = definition;
  }
  for (const { definition, place } of change.columns) {
    if (!place) continue;
    columns.splice(positionOf(definition.name, columns), 1);
    columns.splice(place === 'first' ? 0 : positionOf(place, columns) + 1, 0, definition);
  }
  const primaryKey = change.primaryKey.length ? change.primaryKey : table.primaryKey;
  return { columns, primaryKey, watermark: change.watermark ?? table.watermark };
}

function withoutColumns(table: TableParts, names: readonly Identifier[]): TableParts {
  const dropped = new Set(names.map((name) => positionOf(name, table.columns)));
  const rest = { ...table, columns: table.columns.filter((_, index) => !dropped.has(index)) };
  for (const name of names) {
    requireUnread(name, rest);
    if (table.primaryKey.includes(name.name))
      misfit(`the column ${name.name} is part of the primary key`, 'DROP PRIMARY KEY first');
  }
  return rest;
}

function positionOf({ name }: Identifier, columns: readonly ColumnDefinition[]): number {
  const position = columns.findIndex((column) => column.name.name === name);
  return position < 0 ? misfit(`this table has no column ${name}`) : position;
}

function requireNew({ name }: Identifier, columns: readonly ColumnDefinition[]): void {
  if (columns.some((column) => column.name.name === name)) misfit(`this table has a column ${name} already`);
}

function requireUnread({ name }: Identifier, { columns, watermark }: TableParts): void {
  const reads = (expression: Expression | undefined): boolean =>
    !!expression && !!findNode(expression, (node) => node.kind === 'name' && node.parts[0].name === name);
  const reader = columns.find(({ computed }) => reads(computed))?.name.name;
  if (reader) misfit(`the computed column ${reader} reads the column ${name}`, `drop ${reader} first`);
  if (reads(watermark?.column) || reads(watermark?.expression))
    misfit(`the watermark reads the column ${name}`, 'DROP WATERMARK first');
}
