import type { Span } from '../../src/source/span.js';
import { dotted, type ColumnDefinition, type CreateTable } from '../../src/syntax/tree/index.js';
import type { Refusal } from '../engine/refusal-check.js';
import type { RuleContext } from '../engine/rule.js';

/** What the new table defines, and LIKE copies too. */
export function refusalsOfLike(node: CreateTable, { analysis }: RuleContext): Refusal[] {
  const { like, columns, keyColumns, watermark, options } = node;
  const entry = like && analysis.tables.get(like.table);
  const original = entry && 'table' in entry ? entry.table : undefined;
  if (!like || !original) return [];
  const other = dotted(like.table);
  const refusals: Refusal[] = [];
  const clash = (span: Span, what: string, part: string, strategy = 'OVERWRITING'): void => {
    if (!like.protects.includes(part)) return;
    refusals.push({ span, message: `${other} has ${what} already`, fix: `write LIKE ${other} (${strategy} ${part})` });
  };
  const inherited = new Map(original.columns.map(({ name, definition }) => [name, partOf(definition)]));
  for (const column of columns) {
    const { name } = column;
    const part = inherited.get(name.name);
    if (part === 'physical')
      refusals.push({
        span: name,
        message: `${other} has a column ${name.name} already`,
        fix: 'remove or rename this one',
      });
    else if (part) clash(name, `a column ${name.name}`, part, part === partOf(column) ? 'OVERWRITING' : 'EXCLUDING');
  }
  if (keyColumns[0] && original.primaryKey.length) clash(keyColumns[0], 'a primary key', 'CONSTRAINTS', 'EXCLUDING');
  if (watermark && original.watermark) {
    const isSame = dotted(watermark.column) === dotted(original.watermark.column);
    clash(watermark.column, 'a watermark', 'WATERMARKS', isSame ? 'OVERWRITING' : 'EXCLUDING');
  }
  const option = [...options.keys()].find((key) => original.options.has(key));
  if (option !== undefined) clash(like.table, `the option '${option}'`, 'OPTIONS');
  return refusals;
}

function partOf({ computed, metadata }: ColumnDefinition): string {
  return computed ? 'GENERATED' : metadata ? 'METADATA' : 'physical';
}
