import type { CreateTable } from '../../syntax/tree/index.js';
import { findNode, present } from '../../syntax/walk.js';
import type { CatalogEntry } from '../catalog.js';
import { amended, factsOfType, newColumn, UNKNOWN_TABLE, withFacts, type Column, type Shape } from '../columns.js';
import { isUnrepeatable } from '../functions.js';
import { Relation, Scope } from '../scope.js';
import type { Binding } from './context.js';
import { deriveColumn } from './derived-columns.js';
import { bindExpression } from './expressions.js';
import { bindQuery } from './queries.js';

export function bindCreateTable(node: CreateTable, binding: Binding): CatalogEntry {
  const { like, watermark } = node;
  const original = like && binding.catalog.find(like.table);
  const options = like?.copiesOptions && original ? new Map([...original.options, ...node.options]) : node.options;
  const copied = like ? (original?.shape ?? UNKNOWN_TABLE) : undefined;
  const selected = node.query && bindQuery(node.query, undefined, { named: true }, binding);
  const open = node.elided || (copied ?? selected)?.open === true || (!copied && !selected && !node.columns.length);

  const keepsWatermark = like?.copiesWatermark === true && !watermark;
  const columns = new Map<string, Column>();
  for (const column of [...(copied?.columns ?? []), ...(selected?.columns ?? [])]) {
    const { type, clock, attribute, structured } = column.facts;
    const kept = copied && (attribute === 'processing' || keepsWatermark);
    columns.set(column.name, newColumn(column.name, { type, clock, structured, attribute: kept ? attribute : 'none' }));
  }
  // A placeholder among the columns may hold the watermark.
  const unmarked = node.elided && !watermark ? undefined : 'none';
  for (const { name, type, metadata } of node.columns) {
    const facts = type && amended(factsOfType(type), { attribute: unmarked });
    if (facts) columns.set(name.name, newColumn(name.name, facts, metadata?.virtual));
  }
  const scope = new Scope();
  scope.add(new Relation(undefined, [], { columns: [...columns.values()], open: true, stored: true }));
  let unrepeatable = copied?.unrepeatable;
  for (const { name, computed } of node.columns) {
    if (!computed) continue;
    bindExpression(computed, scope, binding);
    const { type, clock, attribute, structured } = deriveColumn(computed, name.name, binding).facts;
    // Processing time counts only where a query reads it.
    if (attribute !== 'processing' && findNode(computed, isUnrepeatable))
      unrepeatable ??= `the computed column ${name.name}`;
    columns.set(
      name.name,
      newColumn(name.name, { type, clock, structured, attribute: attribute === 'processing' ? attribute : unmarked }),
    );
  }
  if (watermark?.column.parts.length === 1) {
    const { name } = watermark.column.parts[0];
    const column = columns.get(name) ?? (name === '$rowtime' ? undefined : newColumn(name));
    if (column) columns.set(name, withFacts(column, { attribute: 'event' }));
  }

  const declared = node.columns.map(({ name }) => name.name);
  const order = new Set([...(copied?.columns.map(({ name }) => name) ?? []), ...declared, ...columns.keys()]);
  const shape: Shape = {
    columns: present([...order].map((name) => columns.get(name))),
    open,
    stored: true,
    unrepeatable,
    updating: isChangelog(options),
  };
  return { shape, options };
}

/** Whether a table's connector or format is one of those that deliver updates. */
export function isChangelog(options: ReadonlyMap<string, string>): boolean {
  const format = options.get('format') ?? options.get('value.format') ?? '';
  return (
    /^upsert-|-cdc$/.test(options.get('connector') ?? '') ||
    /debezium|canal|maxwell|ogg|changelog/.test(format) ||
    /upsert|retract/.test(options.get('changelog.mode') ?? '')
  );
}
