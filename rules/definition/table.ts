import type { TableDefinition } from '../../src/analysis/catalog.js';
import { clockOfType } from '../../src/analysis/columns.js';
import { isBefore } from '../../src/analysis/flink-versions.js';
import { timeKeyOf } from '../../src/analysis/jobs/time-keys.js';
import { describeType } from '../../src/analysis/types/describe-type.js';
import { isTimestamp } from '../../src/analysis/types/families.js';
import type { CreateTable, Identifier } from '../../src/syntax/tree/index.js';
import { holdsSlip } from '../engine/binding-check.js';
import { nearestName } from '../engine/nearest-name.js';
import type { Refusal } from '../engine/refusal-check.js';
import type { RuleContext } from '../engine/rule.js';
import { repeatsIn } from './repeats.js';

const MOST_MISSING = 20;

export function refusalsOfTable(table: TableDefinition, context: RuleContext): Refusal[] {
  const { node } = table;
  const repeated = repeatsIn(node.columns.map(({ name }) => name)).map((span) => ({
    span,
    message: `this table has a column ${span.name} already`,
    fix: 'remove or rename one of them',
  }));
  if (repeated.length) return repeated;
  return [
    ...refusalsOfMetadata(node, context),
    ...refusalsOfKeys(table, context),
    ...refusalsOfWatermark(node, context),
  ];
}

function refusalsOfMetadata({ columns }: CreateTable, { flink }: RuleContext): Refusal[] {
  if (isBefore(flink, '1.16')) return [];
  const keys = columns.flatMap(({ name, metadata }) => (metadata ? { ...name, name: metadata.key ?? name.name } : []));
  return repeatsIn(keys).map((span) => ({
    span,
    message: `another column reads the metadata '${span.name}' already`,
    fix: 'compute this column from that one',
  }));
}

function refusalsOfKeys({ node, columns, open }: TableDefinition, { analysis }: RuleContext): Refusal[] {
  const { keyColumns, partitionedBy = [] } = node;
  if (!keyColumns.length && !partitionedBy.length) return [];
  const definitions = new Map(columns.map(({ name, definition }) => [name, definition]));
  const missing = (names: readonly Identifier[], clause: string): Refusal[] =>
    names
      .filter(({ name, form }) => !open && form !== 'placeholder' && !definitions.has(name))
      .slice(0, MOST_MISSING)
      .map((span) => {
        const nearest = nearestName(span.name, [...definitions.keys()]);
        const fix = nearest ? `did you mean ${nearest}?` : 'add it to the list of columns';
        return { span, message: `${clause} names ${span.name}, which is no column of this table`, fix };
      });
  const derived = keyColumns.flatMap((span): Refusal[] => {
    const { computed, metadata } = definitions.get(span.name) ?? {};
    const message = `a primary key cannot hold ${span.name}, which is a ${computed ? 'computed' : 'metadata'} column`;
    return computed || metadata ? [{ span, message, fix: 'use columns that the table stores' }] : [];
  });
  // `dialect` reports a second key, whose columns are in this list too.
  const repeated = repeatsIn(holdsSlip(node, analysis) ? [] : keyColumns).map((span) => ({
    span,
    message: `${span.name} is in the primary key already`,
    fix: 'list it once',
  }));
  // In Hive's dialect a partition's column stands only in that clause.
  const partitions = node.options.has('connector') ? missing(partitionedBy, 'PARTITIONED BY') : [];
  return [...missing(keyColumns, 'the primary key'), ...derived, ...repeated, ...partitions];
}

function refusalsOfWatermark(
  { watermark, columns }: CreateTable,
  { analysis, statement, flink }: RuleContext,
): Refusal[] {
  if (!watermark || statement.problems.length || statement.unresolved.length) return [];
  const { column, expression } = watermark;
  const [{ name }, field] = column.parts;
  if (field) {
    const fix = 'add a computed column for that field, and declare the watermark for it';
    return [{ span: column, message: 'a watermark cannot be for a field of a ROW', fix }];
  }
  const computed = columns.find((definition) => definition.name.name === name)?.computed;
  if (computed && timeKeyOf(computed, analysis).attribute === 'processing') {
    const fix = 'remove the watermark: PROCTIME() is a time attribute without one';
    return [{ span: column, message: `${name} is processing time, which has no watermark`, fix }];
  }
  const [own, given] = [analysis.types.get(column), analysis.types.get(expression)];
  if (!own || !given || !isTimestamp(given) || isBefore(flink, '1.20')) return [];
  if (clockOfType(own) === clockOfType(given) && given.precision <= 3) return [];
  const message = `this watermark is a ${describeType(given)}, but ${name} is a ${describeType(own)}`;
  return [{ span: expression, message, fix: `compute it from ${name}, as in ${name} - INTERVAL '5' SECOND` }];
}
