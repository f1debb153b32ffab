import { isChangelog } from '../analysis/bind/tables.js';
import type { TableDefinition } from '../analysis/catalog.js';
import { lastPart } from '../syntax/tree/index.js';
import { invalid, unsupported, type Planning } from './context.js';
import type { TableChanges } from './nodes.js';

/** Undefined for a table that only appends. */
export function changesOf(
  { node, options, primaryKey }: TableDefinition,
  { mode, state }: Planning,
): TableChanges | undefined {
  if (!isChangelog(options)) return undefined;
  const { name } = lastPart(node.name);
  if (mode === 'batch')
    unsupported(node.name, `${name} carries updates and deletions, which are not read in batch mode`, {
      fix: 'run it in streaming mode; `wsqlc run --final` gives the table that remains',
    });
  const upserts =
    /^upsert-|^mongodb-cdc$/.test(options.get('connector') ?? '') ||
    ['changelog.mode', 'changelog-mode'].some((key) => options.get(key) === 'upsert');
  if (!upserts && !state.changesRepeat) return { form: 'retract' };
  if (!primaryKey.length)
    invalid(node.name, `${name} is read by its key, and has none`, { fix: 'add PRIMARY KEY (...) NOT ENFORCED' });
  return { form: 'upsert', ignoresBefore: !upserts, ttl: state.ttl };
}
