import { lastPart, type Alter, type CreateTable, type CreateView } from '../../syntax/tree/index.js';
import type { Catalog, Placement } from '../catalog.js';
import { renamed, UNKNOWN_TABLE } from '../columns.js';

import type { Binding } from './context.js';
import { bindUnchecked } from './expressions.js';
import { bindQuery } from './queries.js';
import { bindCreateTable, isChangelog } from './tables.js';

/** Binds the statement's queries, and applies what it defines to the catalog. */
export function bindStatement(binding: Binding, inSchema: boolean): void {
  const { catalog, statement } = binding;
  const { node } = statement;
  switch (node.kind) {
    case 'query':
    case 'insert':
      bindQuery(node.query, undefined, { named: node.kind === 'query' }, binding);
      return;
    case 'modify':
      return bindUnchecked(node.expressions, binding);
    case 'createTable':
      return catalog.define(node.name, bindCreateTable(node, binding), placeOf(node, inSchema));
    case 'createView': {
      const shape = renamed(bindQuery(node.query, undefined, { named: !node.columns }, binding), node.columns);
      return catalog.define(node.name, { shape, options: new Map(), view: statement }, placeOf(node, inSchema));
    }
    case 'createFunction':
      if (node.language === 'PYTHON') catalog.pythonFunctions.add(lastPart(node.name).name.toUpperCase());
      return;
    case 'alter':
      return alter(node, catalog);
    case 'drop':
      return catalog.drop(node.name, node.temporary);
    case 'use':
      return catalog.use(node);
    case 'set':
    case 'reset':
    case 'opaque':
    case 'invalid':
      return;
  }
}

function placeOf({ temporary, ifNotExists }: CreateTable | CreateView, inSchema: boolean): Placement {
  return { temporary, ifNotExists, inSchema };
}

function alter({ name, renamedTo, options: added }: Alter, catalog: Catalog): void {
  const entry = catalog.find(name);
  if (!entry) return;
  const options = new Map([...entry.options, ...(added ?? [])]);
  const shape = renamedTo || added ? entry.shape : UNKNOWN_TABLE;
  catalog.drop(name, false);
  const altered = { ...entry, options, shape: { ...shape, updating: shape.updating === true || isChangelog(options) } };
  catalog.define(renamedTo ?? name, altered, { temporary: false, ifNotExists: false, inSchema: false });
}
