import type { compile, CompileOptions } from '../../../src/index.js';
import { SCHEMA } from '../../support/cases.js';
import { FlinkError } from '../support/gateway-session.js';
import type { Observation, Observe } from './observation.js';
import type { ComposedQuery } from './queries.js';

export interface Court {
  observe: Observe;
  version: string;
  compile: typeof compile;
}

export interface Judgement {
  /** `refused` if Flink does not take the query as it was written. `plain` if it has nothing to rewrite. */
  outcome: 'refused' | 'plain' | 'left' | 'rewritten';
  /** Why it was refused or left. */
  reason?: string;
  /** Both forms were run, and their rows compared. */
  ran?: boolean;
  fault?: { kind: string; output: string; detail: string };
}

const scriptOf = (statements: readonly string[]) => statements.map((sql) => `${sql};\n`).join('');

/** Flink plans the query and each of its rewrites, and runs them if `execute` is set. */
export async function judge(
  { statements, planOnly }: ComposedQuery,
  execute: boolean,
  court: Court,
): Promise<Judgement> {
  const sql = scriptOf(statements);
  const { outputs, outcome, reason } = rewritesOf(statements, court);
  if (outcome === 'plain') return { outcome };
  const run = execute && !planOnly && outputs.size > 0;
  const original = await court.observe(sql, run);
  if (original instanceof FlinkError) return { outcome: 'refused', reason: original.message };
  for (const output of outputs) {
    const found = (kind: string, before: unknown, after: unknown) => ({
      outcome,
      fault: { kind, output, detail: `${before}\nbecame\n${after}` },
    });
    const rewritten = await court.observe(output, run);
    if (rewritten instanceof FlinkError) return found('refused', original.operators, rewritten.message);
    if (original.columns && rewritten.columns && original.columns !== rewritten.columns)
      return found('other columns', original.columns, rewritten.columns);
    if (hasNewUpdates(original, rewritten, /ROLLUP|CUBE/.test(sql)))
      return found('new updates', original.operators, rewritten.operators);
    if (original.rows !== rewritten.rows) return found('other rows', original.rows, rewritten.rows);
  }
  return { outcome, ran: run, reason };
}

function hasNewUpdates(original: Observation, plan: Observation, mayRepeatInput: boolean): boolean {
  // Filters that contradict each other can fold a branch away, which a seal prevents. That branch has no row to update.
  const [scansBefore, scansAfter] = [original, plan].map(
    ({ operators }) => operators.filter((name) => name === 'TableSourceScan').length,
  );
  if (scansBefore < scansAfter && !(scansBefore && mayRepeatInput)) return false;
  const [before, after] = [original, plan].map(
    ({ operators }) => operators.filter((name) => name === 'GroupAggregate').length,
  );
  return (original.appendOnly && !plan.appendOnly) || (after > before && !(before && mayRepeatInput));
}

/** With and without DDL, in both forms of grouping, and with the views compiled apart from what reads them. */
function rewritesOf(statements: readonly string[], { compile, version }: Court) {
  const sql = scriptOf(statements);
  const compiled = (text: string, options: CompileOptions) =>
    compile(text, { flink: version, timeZone: 'UTC', ...options });
  const whole = compiled(sql, { schema: SCHEMA, grouping: 'union' });
  const hasGroupWindow = (text: string) => /(TUMBLE|HOP|SESSION)\((?!TABLE|\()/.test(text);
  const isLeft = hasGroupWindow(whole.output) || whole.output === sql;
  const outcome = !hasGroupWindow(sql) && !/ROLLUP|CUBE/.test(sql) ? 'plain' : isLeft ? 'left' : 'rewritten';
  const outputs = new Set([whole.output, compiled(sql, { schema: SCHEMA }).output]);
  // Without the DDL or the readers, what a statement is left for may not show.
  if (!isLeft) {
    const unknown = compiled(sql, { grouping: 'union' });
    if (unknown.diagnostics.every(({ message }) => !message.includes('rewritten, but'))) outputs.add(unknown.output);
    // A seal cannot keep an unseen regrouping on all the keys from updating.
    if (!whole.diagnostics.some(({ message }) => message.includes('a window aggregate')))
      outputs.add(
        compiled(scriptOf(statements.slice(0, -1)), { schema: SCHEMA }).output + scriptOf(statements.slice(-1)),
      );
  }
  outputs.delete(sql);
  return { outputs, outcome, reason: whole.diagnostics.find(({ severity }) => severity !== 'note')?.message } as const;
}
