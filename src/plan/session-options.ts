import type { Analysis, BoundStatement } from '../analysis/bound.js';
import { settingsKey } from '../analysis/settings.js';
import type { Script } from '../syntax/tree/index.js';
import type { PlacedFinding } from './refusal.js';
import { optionsAt } from './state-options.js';
import { findingOfOption } from './unfollowed-options.js';

export function isQuery({ node, script, schemaIndex }: BoundStatement): boolean {
  const runs =
    node.kind === 'query' || node.kind === 'insert' || (node.kind === 'createTable' && node.query !== undefined);
  return (
    runs &&
    schemaIndex === undefined &&
    !/^(EXPLAIN|COMPILE\s+PLAN)\b/i.test(script.text.slice(node.start, node.start + 20))
  );
}

/** What a pipeline cannot follow in a script as a whole. `statements` has those of the schemas first. */
export function findingsOfSession(
  { script, schemas }: Analysis,
  statements: readonly BoundStatement[],
): PlacedFinding[] {
  return [
    ...refusedSettings(statements),
    ...refusedDirectives(script),
    ...schemas.flatMap(refusedDirectives),
    ...findingsOfOptions(statements),
  ];
}

/** The parser reads through `{% if %}`, so every branch would run. */
function refusedDirectives({ trivia }: Script, schemaIndex?: number): PlacedFinding[] {
  const span = trivia.find(({ kind }) => kind === 'directive');
  const message = 'a template must be filled in before it can run';
  return span ? [{ rule: 'unsupported', severity: 'error', span, message, schemaIndex }] : [];
}

/** The tables' rows are shared by all queries, so all must run in one mode and zone. */
function refusedSettings(statements: readonly BoundStatement[]): PlacedFinding[] {
  const keys = [...optionsAt(statements, isQuery)].map(([{ node, settings }, options]) => ({
    node,
    session: settings.map(settingsKey).join(),
    state: [...options.values()]
      .map(({ key, value }) => `${key}=${value}`)
      .sort()
      .join(),
  }));
  return keys.flatMap(({ node, session, state }): PlacedFinding[] => {
    const refusal = (message: string, fix: string): PlacedFinding[] => [
      { rule: 'unsupported', severity: 'error', span: node, message, fix },
    ];
    if (state !== keys[0]?.state)
      return refusal(
        'this query has another time to live or other firing than the one before',
        'move it to a script of its own',
      );
    return session === keys[0].session
      ? []
      : refusal('this query has another mode or time zone than the one before', 'move it to a script of its own');
  });
}

/** Only an option that is in force at some query counts. */
function findingsOfOptions(statements: readonly BoundStatement[]): PlacedFinding[] {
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
