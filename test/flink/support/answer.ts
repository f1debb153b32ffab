import { join } from 'node:path';
import { SCHEMA, SNAPSHOTS } from '../../support/cases.js';
import { withSession, type ChangelogRow, type Execute, type LogicalType } from './gateway-session.js';

/** What Flink makes of a script's last statement, in the form of a case's `flink.json`. */
export interface Answer {
  columns: [name: string, type: string][];
  appendOnly: boolean;
  rows?: (string | null)[][];
}

export interface Outcome extends Answer {
  /** The names of the physical plan's operators. */
  operators: string[];
  /** Each row as it was sent, after its kind. */
  changes?: (string | null)[][];
}

/** Not our parser's work: it is what is being tested, and Flink must also see what it refuses. */
export function statementsOf(sql: string): string[] {
  const text = sql.replaceAll("'path' = 'data/", `'path' = '${join(SNAPSHOTS, 'data')}/`);
  return text.split(/;[ \t]*(?:\r?\n|$)/).filter((statement) => statement.trim());
}

/** Runs a script after the cases' schema. Each statement must end its line. An INSERT is only planned. */
export function answerOf(url: string, sql: string): Promise<Outcome> {
  const texts = statementsOf(`${SCHEMA}\n${sql}`);
  const last = texts.pop() ?? '';
  return withSession(url, async (execute) => {
    for (const statement of texts) await execute(statement);
    const plan = await planOf(last, execute);
    return { ...plan, ...(/^\s*INSERT/m.test(last) ? { columns: [] } : await resultOf(last, execute)) };
  });
}

export async function planOf(statement: string, execute: Execute): Promise<Pick<Outcome, 'appendOnly' | 'operators'>> {
  const explained = String((await execute(`EXPLAIN CHANGELOG_MODE ${statement}`)).rows[0].fields[0]);
  const plan = explained.split('== Optimized Physical Plan ==')[1].split('== Optimized Execution Plan ==')[0];
  const operators = [...plan.matchAll(/^[ :+-]*(\w+)\(/gm)].map((match) => match[1]);
  // A batch plan has no modes, and a sink's is NONE.
  return { operators, appendOnly: (/changelogMode=\[(?!NONE)(.*?)\]/.exec(plan)?.[1] ?? 'I') === 'I' };
}

export async function resultOf(
  query: string,
  execute: Execute,
): Promise<Pick<Outcome, 'columns' | 'rows' | 'changes'>> {
  const { columns, rows } = await execute(query);
  const asText = (row: unknown[]) => row.map((value, index) => valueText(value, columns[index].logicalType));
  return {
    columns: columns.map(({ name, logicalType }) => [name, typeText(logicalType)]),
    rows: sortRows(finalRows(rows).map(asText)),
    changes: rows.map(({ kind, fields }) => [kind, ...asText(fields)]),
  };
}

export function sortRows(rows: (string | null)[][]): (string | null)[][] {
  return rows
    .map((row) => JSON.stringify(row))
    .sort()
    .map((row) => JSON.parse(row));
}

function finalRows(changelog: ChangelogRow[]): unknown[][] {
  const rows: string[] = [];
  for (const { kind, fields } of changelog) {
    const row = JSON.stringify(fields);
    if (kind === 'INSERT' || kind === 'UPDATE_AFTER') rows.push(row);
    else if (rows.includes(row)) rows.splice(rows.indexOf(row), 1);
    else throw new Error(`Flink took back a row that it never sent: ${row}`);
  }
  return rows.map((row) => JSON.parse(row));
}

const TYPE_NAMES: Record<string, string> = {
  INTEGER: 'INT',
  TIMESTAMP_WITHOUT_TIME_ZONE: 'TIMESTAMP',
  TIMESTAMP_WITH_LOCAL_TIME_ZONE: 'TIMESTAMP_LTZ',
};

function typeText({ type, length, precision, scale }: LogicalType): string {
  if (type === 'VARCHAR' && length === '2147483647') return 'STRING';
  const parameters = [length, precision, scale].filter((parameter) => parameter !== undefined);
  return (TYPE_NAMES[type] ?? type) + (parameters.length ? `(${parameters.join(', ')})` : '');
}

function valueText(value: unknown, { type, scale }: LogicalType): string | null {
  if (value === null) return null;
  if (typeof value === 'object') return JSON.stringify(value);
  const text = String(value);
  if (type === 'DECIMAL') return plainDecimal(text, Number(scale));
  if (!type.startsWith('TIMESTAMP')) return text;
  const [, day, time, fraction = '', zone] = /^(.{10})T([\d:]+)(?:\.(\d+))?(Z?)$/.exec(text) ?? [];
  return `${day} ${time}.${fraction.padEnd(3, '0')}${zone}`;
}

/** The gateway drops trailing zeros, and writes 1200 as 1.2E+3. */
function plainDecimal(text: string, scale: number): string {
  const [, sign, whole, fraction = '', exponent = '0'] = /^(-?)(\d+)(?:\.(\d+))?(?:E([+-]?\d+))?$/.exec(text) ?? [];
  const unscaled = BigInt(whole + fraction) * 10n ** BigInt(scale - fraction.length + Number(exponent));
  const digits = String(unscaled).padStart(scale + 1, '0');
  return sign + (scale ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits);
}
