import { CHECKS } from '../../../rules/index.js';
import { pieceAt, type EmbeddedScript } from '../../hosts/index.js';
import type { Finding } from '../../source/diagnostic.js';
import type { Span } from '../../source/span.js';
import { statementAt } from '../../syntax/statement-at.js';
import { dotted, type Script } from '../../syntax/tree/index.js';

/** These would also fire on the SQL of other databases, and on prose. */
const RULES_OF_ANY_SQL = new Set(['syntax', 'limit', 'odd-space', 'repeated-grouping-set', 'flink-feature']);

/** These hold any SQL to the grammar of Flink, and their fixes would break it for another database. */
const RULES_OF_GRAMMAR = new Set(['dialect', 'reserved-word']);

/** Another database takes other types and arguments, even where its SQL can be read. */
const RULES_OF_TYPES = new Set(
  CHECKS.flatMap(({ id, sparesRewrites }) => (sparesRewrites && !RULES_OF_GRAMMAR.has(id) ? id : [])),
);

const WINDOW_CALL = /\b(?:TUMBLE|HOP|CUMULATE|SESSION)(?:_(?:START|END|ROWTIME|PROCTIME))?\s*\(/i;

/** Marks of MySQL, PostgreSQL, Oracle and SQL Server, and of dbt's macros, which hold parts of statements. */
const OTHER_DIALECT =
  /\b(?:AUTO_INCREMENT|ENGINE ?= ?\w|(?:BIG)?SERIAL (?:PRIMARY|NOT)|VARCHAR2|FOREIGN KEY|NULL DEFAULT|LOCK TABLES|REPLICA IDENTITY|pg_\w{1,60}\()|^(?:GO\r?$|\\c )|\{%-? ?(?:macro|materialization) /im;

/** A placeholder is read as a name, so one that holds clauses fails there or at the next word. */
const ENDS_NEAR_PLACEHOLDER = /(?:\$\{[^{}]*|\{\{[^{}]*\})\}\w*\s*\w*$/;

const CLAUSE = /^(?:FROM|WHERE|GROUP|HAVING|TUMBLE|HOP|CUMULATE|SESSION|TABLE)/i;

const STORED_OBJECT = /^CREATE\s+(?:(?:UNIQUE\s+)?INDEX|SCHEMA|EXTENSION|SEQUENCE|EXTERNAL\s+TABLE)\b/i;
const STORED_COLUMN = /\bPRIMARY\s+KEY\b|\w\s+(?:TEXT|SERIAL|DATETIME|DEFAULT)\b/i;

const FLINK_DDL = /'connector'|\bWATERMARK FOR\b/i;

/** These rest on the mode, which a program can choose outside its SQL. */
const RULES_OF_STREAMS = new Set(CHECKS.flatMap(({ id, restsOnMode }) => (restsOnMode ? id : [])));

const CHOOSES_BATCH =
  /\bin_?batch_?mode\b|\bRuntimeExecutionMode\.(?:BATCH|AUTOMATIC)\b|runtime-mode["']\s*,\s*["']batch/i;

export function withoutThoseOfStreams(findings: Finding[], host: EmbeddedScript, hostText: string): Finding[] {
  const isOfStreams = ({ rule }: Finding): boolean => RULES_OF_STREAMS.has(rule);
  const mayBeBatch = host.embedded && findings.some(isOfStreams) && CHOOSES_BATCH.test(hostText);
  return mayBeBatch ? findings.filter((finding) => !isOfStreams(finding)) : findings;
}

/** Keeps the findings that are about Flink SQL, and not those that come of reading something else as such. */
export function relevantFindings(findings: readonly Finding[], script: Script, host: EmbeddedScript): Finding[] {
  if (!findings.length) return [];
  const isAboutFlink = flinkFindingsIn(script, host.embedded);
  const isFlinkStatement = flinkStatementsIn(script, host.embedded);
  const declaresFlinkTable = FLINK_DDL.test(script.text) && !OTHER_DIALECT.test(script.text);
  return findings.flatMap((finding) => {
    const { rule, span } = finding;
    if (rule === 'already-exists' && host.embedded) return [];
    if (RULES_OF_GRAMMAR.has(rule))
      return isFlinkStatement(span) && !pieceAt(host, span.start)?.isTemplate ? finding : [];
    if (RULES_OF_TYPES.has(rule) && !declaresFlinkTable && !isFlinkStatement(span)) return [];
    if (!isAboutFlink(finding) || (rule === 'syntax' && isUnfinished(finding, script, host))) return [];
    return rule === 'syntax' && !isFlinkStatement(span) ? { ...finding, edits: undefined } : finding;
  });
}

/** In a file that may be for another database, a statement must show by itself that it is for Flink. */
function flinkStatementsIn(script: Script, embedded: boolean): (span: Span) => boolean {
  const { text, statements } = script;
  if (!embedded && (FLINK_DDL.test(text) || !(OTHER_DIALECT.test(text) || definesStoredTables(script))))
    return () => true;
  const texts = statements.map(({ start, end }) => text.slice(start, end));
  const shown = texts.map((statement) => FLINK_DDL.test(statement) || WINDOW_CALL.test(statement));
  return (span) => shown[statementAt(script, span)] ?? false;
}

/** DDL for a database that owns its rows: it has indexes or schemas, or a table with no options and that database's habits. */
function definesStoredTables({ text, statements }: Script): boolean {
  return statements.some(({ start, end }) => {
    const statement = text.slice(start, end);
    if (STORED_OBJECT.test(statement)) return true;
    return (
      /^CREATE\s+TABLE\b/i.test(statement) &&
      STORED_COLUMN.test(statement) &&
      !/\bWITH\s*\(|\bENFORCED\b/i.test(statement)
    );
  });
}

/** Whether a syntax error stands in text that Flink is never given as it is: a template, or a document's sketch. */
function isUnfinished({ span }: Finding, script: Script, host: EmbeddedScript): boolean {
  const start = script.statements[statementAt(script, span)]?.start ?? 0;
  const upToError = script.text.slice(Math.max(0, span.end - 500), span.end);
  if (ENDS_NEAR_PLACEHOLDER.test(upToError) || pieceAt(host, span.start)?.isTemplate) return true;
  const isBlank = /^(?:\.\.\.|…)/.test(script.text.slice(span.start, span.start + 3));
  const isClause = span.start === start && CLAUSE.test(script.text.slice(span.start, span.end));
  return host.embedded && (isBlank || isClause);
}

function flinkFindingsIn(script: Script, embedded: boolean): (finding: Finding) => boolean {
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
    if (rule === 'unknown-column' || RULES_OF_TYPES.has(rule)) return knowsColumns;
    // A script past the limit of size has no statements.
    return !RULES_OF_ANY_SQL.has(rule) || (windowed[statementAt(script, span)] ?? true);
  };
}
