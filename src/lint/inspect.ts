import { deprecationOf } from '../../rules/group-window/deprecation.js';
import { groupWindow } from '../../rules/group-window/index.js';
import { ignoredInFile } from '../../rules/ignore-comment.js';
import { openSession, type Severities, type WindowOutcome } from '../compile.js';
import { findSql, type EmbeddedScript } from '../hosts/index.js';
import type { ResolvedOptions } from '../options.js';
import type { Finding, Problem } from '../source/diagnostic.js';
import { Lines } from '../source/lines.js';
import { firstAtOrAfter, type Span } from '../source/span.js';
import type { Script } from '../syntax/tree/index.js';

export interface LintOptions extends ResolvedOptions {
  readonly severities?: Severities;
}

/** What the rules make of one file. */
export interface Inspection {
  readonly name: string;
  readonly text: string;
  /** Absent if the file holds no SQL. */
  readonly sql?: { readonly script: EmbeddedScript; readonly parsed: Script };
  /** With spans in the script. */
  readonly findings: readonly Finding[];
  /** The group windows that are in no script, with spans in the file. */
  readonly strays: readonly Finding[];
  readonly windows: readonly WindowOutcome[];
}

/** These would also fire on JDBC, on Spark and on prose. */
const RULES_OF_ANY_SQL = new Set(['syntax', 'limit', 'odd-space', 'repeated-grouping-set', 'flink-feature']);

const WINDOW_CALL = /\b(?:TUMBLE|HOP|CUMULATE|SESSION)(?:_(?:START|END|ROWTIME|PROCTIME))?\s*\(/i;

export function inspect(name: string, text: string, options: LintOptions): Inspection {
  const { script, strays: loose } = findSql(name, text);
  const { severities = {} } = options;
  // In a SQL file the lexer finds the comments, and knows them from strings.
  const isIgnored = ignoredInFile(script?.embedded === false ? '' : text);
  const severity = severities[groupWindow.id] ?? 'warning';
  const strays: Finding[] =
    severity === 'off' || isIgnored(groupWindow.id)
      ? []
      : loose.map((stray) => ({ ...asDeprecation(stray), rule: groupWindow.id, severity }));
  if (!script) return { name, text, findings: [], strays, windows: [] };

  let lines: Lines | undefined;
  const lineOf = (start: number): number =>
    (lines ??= new Lines(text)).positionOf(script.toHost({ start, end: start }).start).line;
  const { run, original } = openSession(
    script.text,
    { ...options, grouping: 'sets' },
    { semicolons: 'optional', severities, lineOf },
    true,
  );
  run.check();
  run.rewrite(original, groupWindow);
  const windows = run.windows();
  const parsed = original.analysis.script;
  const isFlinkSql = flinkSqlTest(parsed);
  const findings = [
    ...run.findings().filter(({ rule }) => rule !== groupWindow.id),
    ...windows.flatMap((window) => run.asReported(deprecationOf(window, script.text))),
  ].filter(
    ({ rule, span }) => !isIgnored(rule) && (!script.embedded || !RULES_OF_ANY_SQL.has(rule) || isFlinkSql(span)),
  );
  return { name, text, sql: { script, parsed }, findings, strays, windows };
}

/** The index of the statement that a span starts in. */
export function statementAt({ statements }: Script, { start }: Span): number {
  return firstAtOrAfter(statements, start + 1, (statement) => statement.start) - 1;
}

/** Whether the statement at a place holds a window, and so is meant for Flink. */
function flinkSqlTest(script: Script): (span: Span) => boolean {
  const known = new Map<number, boolean>();
  return (span) => {
    const index = statementAt(script, span);
    const statement = script.statements[index];
    if (!known.has(index))
      known.set(index, statement !== undefined && WINDOW_CALL.test(script.text.slice(statement.start, statement.end)));
    return known.get(index) === true;
  };
}

function asDeprecation(stray: Problem): Problem {
  const opening = 'the $1 group window is deprecated, but cannot be rewritten:';
  return { ...stray, message: stray.message.replace(/^(\w+) was left as it is:/, opening) };
}
