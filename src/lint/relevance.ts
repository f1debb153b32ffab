import type { Finding } from '../source/diagnostic.js';
import { dotted, type Script } from '../syntax/tree/index.js';
import { statementAt } from '../syntax/statement-at.js';

/** These would also fire on the SQL of other databases, and on prose. */
const RULES_OF_ANY_SQL = new Set(['syntax', 'limit', 'odd-space', 'repeated-grouping-set', 'flink-feature']);

const WINDOW_CALL = /\b(?:TUMBLE|HOP|CUMULATE|SESSION)(?:_(?:START|END|ROWTIME|PROCTIME))?\s*\(/i;

/** Marks of MySQL, PostgreSQL, Oracle and SQL Server, and of dbt's macros, which hold parts of statements. */
const OTHER_DIALECT =
  /\b(?:AUTO_INCREMENT|ENGINE ?= ?\w|(?:BIG)?SERIAL (?:PRIMARY|NOT)|VARCHAR2|FOREIGN KEY|NULL DEFAULT|LOCK TABLES|REPLICA IDENTITY)|^(?:GO\r?$|\\c )|\{%-? ?(?:macro|materialization) /im;

const FLINK_DDL = /'connector'|\bWATERMARK FOR\b/i;

/** Tells the findings that are about Flink SQL from those that come of reading something else as such. */
export function relevanceIn(script: Script, embedded: boolean): (finding: Finding) => boolean {
  const isForeign =
    embedded || (script.errors.length > 0 && OTHER_DIALECT.test(script.text) && !FLINK_DDL.test(script.text));
  if (!isForeign) return () => true;
  const windowed = script.statements.map(({ start, end }) => WINDOW_CALL.test(script.text.slice(start, end)));
  // A program that holds several jobs can define one name in several ways, and which holds for a query cannot be told.
  const tables = script.statements.flatMap((statement) =>
    statement.kind === 'createTable' ? dotted(statement.name) : [],
  );
  const knowsColumns = embedded && new Set(tables).size === tables.length;
  return ({ rule, span }) => {
    if (rule === 'unknown-column') return knowsColumns;
    // A script past the limit of size has no statements.
    return !RULES_OF_ANY_SQL.has(rule) || (windowed[statementAt(script, span)] ?? true);
  };
}
