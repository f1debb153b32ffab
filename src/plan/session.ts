import { applyOption, settingsKey, type Settings } from '../analysis/settings.js';
import type { Finding } from '../source/diagnostic.js';
import type { Script, Statement } from '../syntax/tree/index.js';
import { findingOfOption } from './unfollowed-options.js';

export type PlacedFinding = Finding & { readonly schemaIndex?: number };

export interface PlacedStatement {
  readonly node: Statement;
  readonly script: Script;
  readonly schemaIndex?: number;
}

/** The parser reads through `{% if %}`, so every branch would run. */
export function refusedDirectives({ trivia }: Script, schemaIndex?: number): PlacedFinding[] {
  const span = trivia.find(({ kind }) => kind === 'directive');
  const message = 'a template must be filled in before it can run';
  return span ? [{ rule: 'unsupported', severity: 'error', span, message, schemaIndex }] : [];
}

export function isQuery({ node, script, schemaIndex }: PlacedStatement): boolean {
  const runs =
    node.kind === 'query' || node.kind === 'insert' || (node.kind === 'createTable' && node.query !== undefined);
  return (
    runs &&
    schemaIndex === undefined &&
    !/^(EXPLAIN|COMPILE\s+PLAN)\b/i.test(script.text.slice(node.start, node.start + 20))
  );
}

/** The tables' rows are shared by all queries, so all must run in one mode and zone. */
export function settingsOfQueries(
  statements: readonly PlacedStatement[],
  initial: Settings,
): { settings: Settings; findings: PlacedFinding[] } {
  const findings: PlacedFinding[] = [];
  let current = initial;
  let chosen: Settings | undefined;
  for (const statement of statements) {
    const { node } = statement;
    if (node.kind === 'set' || node.kind === 'reset') current = applyOption(current, node, initial);
    if (!isQuery(statement)) continue;
    chosen ??= current;
    const refuse = (message: string, fix: string): number =>
      findings.push({ rule: 'unsupported', severity: 'error', span: node, message, fix });
    if (current.earlyFire || current.lateFire)
      refuse(
        'early and late firing emit updates, and a pipeline gives only rows that are final',
        'use CUMULATE for running results',
      );
    else if (settingsKey(current) !== settingsKey(chosen))
      refuse('this query has another mode or time zone than the one before', 'move it to a script of its own');
  }
  return { settings: chosen ?? current, findings };
}

/** Only an option that is in force at some query counts. */
export function findingsOfOptions(statements: readonly PlacedStatement[]): PlacedFinding[] {
  const inForce = new Map<string, PlacedFinding>();
  const found = new Set<PlacedFinding>();
  for (const statement of statements) {
    const { node, schemaIndex } = statement;
    if (isQuery(statement)) inForce.forEach((finding) => found.add(finding));
    if (node.kind !== 'set' && node.kind !== 'reset') continue;
    const finding = node.kind === 'set' ? findingOfOption(node) : undefined;
    if (node.key === undefined) inForce.clear();
    else if (finding) inForce.set(node.key, { ...finding, schemaIndex });
    else inForce.delete(node.key);
  }
  return [...found];
}
