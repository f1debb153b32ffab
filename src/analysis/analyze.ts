import type { Name, Query, Script, Statement, TableSource } from '../syntax/tree/index.js';
import { BoundPairs } from './bind/bound-pairs.js';
import { bindStatement } from './bind/statements.js';
import type { Analysis, BoundStatement } from './bound.js';
import { Catalog } from './catalog.js';
import type { Shape } from './columns.js';
import { ExpressionIdentity } from './expression-identity.js';
import type { Reference } from './scope.js';
import { applyOption, settingsKey, type Settings } from './settings.js';
import { SureFilters } from './sure-filters.js';

/** Binds a script as if it ran after the schemas, in a session that starts with the `initial` settings. */
export function analyze(script: Script, schemas: readonly Script[], initial: Settings): Analysis {
  const catalog = new Catalog();
  const references = new Map<Name, Reference>();
  const results = new Map<Query | TableSource, Shape>();
  const sureFilters = new SureFilters();
  let settings = initial;
  const bind = (node: Statement, inSchema: boolean): BoundStatement => {
    if (node.kind === 'set' || node.kind === 'reset') settings = applyOption(settings, node, initial);
    const statement: BoundStatement = {
      node,
      selects: [],
      tvfs: [],
      unresolved: [],
      databasePrefixes: [],
      identity: new ExpressionIdentity(references),
      pythonCalls: new Set(),
      reads: new Set(),
      settings: [settings],
      isRead: false,
    };
    bindStatement(
      {
        catalog,
        references,
        results,
        sureFilters,
        statement,
        boundPairs: new BoundPairs(),
        unrepeatable: [],
        commonTables: [],
      },
      inSchema,
    );
    if (statement.databasePrefixes.length) statement.databasePrefixes.sort((a, b) => a.start - b.start);
    return statement;
  };
  for (const schema of schemas) for (const node of schema.statements) bind(node, true);
  const statements = script.statements.map((node) => bind(node, false));
  passSettingsToViews(statements);
  return { script, statements, references, results, sureReach: sureFilters };
}

/** A view's readers come after it, so going backwards sees each reader's settings complete. */
function passSettingsToViews(statements: readonly BoundStatement[]): void {
  for (const reader of statements.filter(({ reads }) => reads.size).reverse()) {
    for (const view of reader.reads) {
      if (!view.isRead) view.settings.length = 0;
      view.isRead = true;
      const known = new Set(view.settings.map(settingsKey));
      view.settings.push(...reader.settings.filter((settings) => !known.has(settingsKey(settings))));
    }
  }
}
