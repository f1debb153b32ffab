import { analyze } from '../../../src/analysis/analyze.js';
import type { FlinkVersion } from '../../../src/analysis/flink-versions.js';
import { findTimeZone } from '../../../src/analysis/time-zones.js';
import { sqlTypeOf } from '../../../src/analysis/types/declared-types.js';
import type { Field, SqlType } from '../../../src/analysis/types/sql-type.js';
import type { CodeContext } from '../../../src/codegen/code-context.js';
import { emitFromPublic, emitScalar, emitToPublic } from '../../../src/codegen/expressions/index.js';
import type { Scalar } from '../../../src/plan/expressions/index.js';
import { Refusal } from '../../../src/plan/refusal.js';
import { planScript } from '../../../src/plan/script.js';
import { parseScript } from '../../../src/syntax/parse.js';
import type { Expression } from '../../../src/syntax/tree/index.js';
import { SAMPLE_COLUMNS, SAMPLE_ROWS } from './sample-table.js';
import * as values from '../../../src/runtime/values/index.js';

export const NOW = Date.UTC(2024, 1, 29, 23, 59, 0, 250);

export interface Settings {
  readonly timeZone?: string;
  readonly flink?: FlinkVersion;
  readonly functions?: Record<string, (...args: never[]) => unknown>;
}

export function parseExpression(sql: string): Expression {
  const script = parseScript(`SELECT ${sql}`);
  const [statement] = script.statements;
  const query = statement?.kind === 'query' ? statement.query : undefined;
  if (query?.kind !== 'select' || !query.items[0]) throw new Error(`Cannot parse ${sql}`);
  return query.items[0].expression;
}

export function parseType(sql: string): SqlType {
  const cast = parseExpression(`CAST(NULL AS ${sql})`);
  if (cast.kind !== 'cast') throw new Error(`Cannot parse ${sql}`);
  return sqlTypeOf(cast.type)!;
}

export const FIELDS = (parseType(`ROW<${SAMPLE_COLUMNS}>`) as { fields: readonly Field[] }).fields;
export const NAMES = FIELDS.map((field) => field.name);

const SAMPLE_TABLE = parseScript(`CREATE TABLE sample (${SAMPLE_COLUMNS})`);

/** An expression over the sample table as the plan has it, and the type that the binder gave it. */
export function planned(sql: string, { timeZone = 'UTC', flink = '1.20', functions = {} }: Settings = {}) {
  const declarations = Object.keys(functions).map((name) => `CREATE FUNCTION ${name} AS 'a.B';`);
  const settings = { mode: 'batch', timeZone: findTimeZone(timeZone), earlyFire: false, lateFire: false } as const;
  const script = parseScript(`SELECT ${sql} FROM sample`);
  if (script.errors.length) throw new Error(`Cannot parse ${sql}`);
  const analysis = analyze(script, [SAMPLE_TABLE, parseScript(declarations.join(''))], settings, flink);
  const { plan, findings } = planScript(analysis, settings);
  const node = plan?.outputs[0].node;
  if (node?.kind === 'project')
    return { scalar: node.expressions[0], bound: analysis.statements[0].selects[0].results[0].column.facts.type };
  const refusal = findings.find(({ severity }) => severity === 'error')!;
  throw new Refusal(refusal.rule as Refusal['rule'], refusal);
}

export function typed(sql: string, settings?: Settings): Scalar {
  return planned(sql, settings).scalar;
}

/** A context that gathers what the code asks for, as the text that must come before it. */
export function recordingContext(typescript: boolean) {
  const used = new Set<string>();
  const constants = new Map<string, string>();
  const temporaries: string[] = [];
  const ts = (text: string) => (typescript ? text : '');
  const ctx: CodeContext = {
    runtime: (name) => (used.add(name), name),
    constant: (hint, code) => constants.get(code) ?? constants.set(code, `${hint}${constants.size}`).get(code)!,
    temporary: (type) => `t${temporaries.push(`let t${temporaries.length}${ts(`: ${type}`)};`) - 1}`,
    ts,
    now: () => String(NOW),
    chance: (seed) =>
      ctx.constant('chance', `new ${ctx.runtime(seed === undefined ? 'Chance' : 'JavaRandom')}(${seed ?? 1})`),
    supplied: (name) => `supplied[${JSON.stringify(name)}]`,
  };
  const declarations = () =>
    [...[...constants].map(([code, name]) => `const ${name} = ${code};`), ...temporaries].join('\n');
  return { ctx, used, declarations };
}

/** Makes a function of the code that `emit` writes. */
export function compiled(parameters: string[], emit: (ctx: CodeContext) => string, supplied = {}) {
  const { ctx, used, declarations } = recordingContext(false);
  const code = emit(ctx);
  const body = `'use strict'; const { ${[...used]} } = runtime; ${declarations()} return (${parameters}) => ${code};`;
  return new Function('runtime', 'supplied', body)(values, supplied) as (...args: unknown[]) => unknown;
}

const readRow = compiled(['row'], (ctx) => {
  const fields = FIELDS.map(({ name, type }) => emitFromPublic(type, `row.${name}`, name, 'UTC', ctx));
  return `[${fields}]`;
}) as (row: unknown) => unknown[];

export const HELD_ROWS = SAMPLE_ROWS.map((row) => readRow(row));

/** Gives the held value for a row of held values. */
export function evaluator(scalar: Scalar, supplied = {}): (row: unknown[]) => unknown {
  const evaluate = compiled(NAMES, (ctx) => emitScalar(scalar, NAMES, ctx), supplied);
  return (row) => evaluate(...row);
}

/** The expression's public value, for the first sample row with these fields changed. */
export function valueOf(sql: string, fields: Record<string, unknown> = {}, settings: Settings = {}): unknown {
  const scalar = typed(sql, settings);
  const held = evaluator(scalar, settings.functions)(readRow({ ...SAMPLE_ROWS[0], ...fields }));
  return compiled(['held'], (ctx) => emitToPublic(scalar.type, 'held', settings.timeZone ?? 'UTC', ctx))(held);
}
