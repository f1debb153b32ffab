import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect, isDeepStrictEqual } from 'node:util';
import { describeType } from '../../../src/analysis/types/describe-type.js';
import type { SqlType } from '../../../src/analysis/types/sql-type.js';
import { millisOfTimestamp, withTimestampMillis, Zone, type Exact } from '../../../src/runtime/values/index.js';
import { FlinkError, withSession, type Execute } from '../../flink/support/gateway-session.js';
import { evaluator, HELD_ROWS, NAMES, typed, type Settings } from './compiled.js';
import type { Probe } from './examples.js';
import { SAMPLE_COLUMNS, SAMPLE_ROWS } from './sample-table.js';

const COLUMNS_PER_JOB = 100;

/** A session in which `samples` holds the sample rows. */
export async function withSamples<T>(
  url: string,
  timeZone: string,
  work: (execute: Execute) => Promise<T>,
): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'wsqlc-samples-'));
  const file = join(folder, 'samples.jsonl');
  // JSON has no NaN, infinity or -0, and Flink reads them from strings.
  const spell = (_: string, value: unknown) =>
    typeof value === 'number' && (!Number.isFinite(value) || Object.is(value, -0)) ? inspect(value) : value;
  writeFileSync(file, SAMPLE_ROWS.map((row) => `${JSON.stringify(row, spell)}\n`).join(''));
  try {
    return await withSession(url, async (execute) => {
      await execute(`SET 'table.local-time-zone' = '${timeZone}'`);
      await execute(`CREATE TEMPORARY TABLE samples (${SAMPLE_COLUMNS})
        WITH ('connector' = 'filesystem', 'path' = '${file}', 'format' = 'json')`);
      return work(execute);
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** One line for each expression whose type or value is not Flink's. */
export function disagreements(url: string, probes: readonly Probe[], settings: Settings): Promise<string[]> {
  return withSamples(url, settings.timeZone ?? 'UTC', async (execute) => {
    const found: string[] = [];
    for (let at = 0; at < probes.length; at += COLUMNS_PER_JOB) {
      found.push(...(await compareJob(execute, probes.slice(at, at + COLUMNS_PER_JOB), settings)));
    }
    return found;
  });
}

async function compareJob(execute: Execute, probes: readonly Probe[], settings: Settings): Promise<string[]> {
  try {
    const items = probes.map(({ sql }, index) => `${sql} AS c${index}`);
    const { columns, rows } = await execute(`SELECT id, ${items.join(', ')} FROM samples`);
    if (rows.length !== SAMPLE_ROWS.length) throw new Error(`Flink gave ${rows.length} rows`);
    const ordered = rows.map((row) => row.fields).sort((a, b) => Number(a[0]) - Number(b[0]));
    return probes.flatMap((probe, index) => {
      const values = ordered.map((fields) => fields[index + 1]);
      const difference = compareColumn(probe, columns[index + 1]!.logicalType as FlinkType, values, settings);
      return difference ? [`${probe.sql}: ${difference}`] : [];
    });
  } catch (error) {
    if (!(error instanceof FlinkError)) throw error;
    if (probes.length === 1) return [`${probes[0]!.sql}: Flink fails with ${error.message.slice(0, 200)}`];
    const half = probes.length >> 1;
    const first = await compareJob(execute, probes.slice(0, half), settings);
    return [...first, ...(await compareJob(execute, probes.slice(half), settings))];
  }
}

function compareColumn({ sql, agreement }: Probe, type: FlinkType, values: unknown[], settings: Settings) {
  const scalar = typed(sql, settings);
  if (describeType(scalar.type) !== spellType(type)) return `${describeType(scalar.type)}, not ${spellType(type)}`;
  if (agreement === 'type only') return undefined;
  const evaluate = evaluator(scalar);
  const zone = new Zone(settings.timeZone ?? 'UTC');
  for (const [id, row] of HELD_ROWS.entries()) {
    const expected = heldFrom(values[id], scalar.type);
    const actual = asGatewayShows(evaluate(row), scalar.type, zone);
    const near = agreement === 'nearly' && Math.abs(Number(actual) / Number(expected) - 1) < 1e-15;
    if (near || (isDeepStrictEqual(actual, expected) && (actual !== null || scalar.type.nullable))) continue;
    const read = NAMES.filter((name) => new RegExp(`\\b${name}\\b`).test(sql));
    const inputs = read.map((name) => `${name} = ${inspect(SAMPLE_ROWS[id]![name])}`).join(', ');
    return `${inspect(actual)}, not ${inspect(expected)}, for ${inputs}`;
  }
  // Flink calls some results NOT NULL that can be NULL, such as a DECIMAL that overflows, so only the other way counts.
  return type.nullable && !scalar.type.nullable ? 'NOT NULL, where Flink allows NULL' : undefined;
}

/** The gateway shows an instant on the session's wall clock, and a TIME(0) in whole seconds. */
function asGatewayShows(value: unknown, type: SqlType, zone: Zone): unknown {
  if (value === null) return null;
  if (type.kind === 'TIME' && type.precision === 0) return Math.floor(Number(value) / 1000) * 1000;
  if (type.kind !== 'TIMESTAMP_LTZ') return value;
  const wall = zone.toWall(millisOfTimestamp(value as Exact, type.precision));
  return withTimestampMillis(value as Exact, type.precision, wall);
}

interface FlinkType {
  type: string;
  nullable: boolean;
  length?: string;
  precision?: string;
  scale?: string;
  elementType: FlinkType;
  keyType: FlinkType;
  valueType: FlinkType;
  fields: { name: string; fieldType: FlinkType }[];
}

const SHORT_NAMES: Record<string, string> = {
  INTEGER: 'INT',
  TIME_WITHOUT_TIME_ZONE: 'TIME',
  TIMESTAMP_WITHOUT_TIME_ZONE: 'TIMESTAMP',
  TIMESTAMP_WITH_LOCAL_TIME_ZONE: 'TIMESTAMP_LTZ',
  'VARCHAR(2147483647)': 'STRING',
  'VARBINARY(2147483647)': 'BYTES',
};

function spellType(type: FlinkType): string {
  if (type.type === 'ARRAY') return `ARRAY<${spellType(type.elementType)}>`;
  if (type.type === 'MAP') return `MAP<${spellType(type.keyType)}, ${spellType(type.valueType)}>`;
  if (type.type === 'ROW')
    return `ROW<${type.fields.map((f) => `\`${f.name}\` ${spellType(f.fieldType)}`).join(', ')}>`;
  const parameters = [type.length, type.precision, type.scale].filter((parameter) => parameter !== undefined);
  const text = (SHORT_NAMES[type.type] ?? type.type) + (parameters.length ? `(${parameters.join(', ')})` : '');
  return SHORT_NAMES[text] ?? text;
}

/** Reads the gateway's JSON without the runtime's parsers, which are under test. */
function heldFrom(value: unknown, type: SqlType): unknown {
  if (value === null) return null;
  const text = typeof value === 'object' && !('isLosslessNumber' in (value as object)) ? '' : String(value);
  const held = (integer: bigint) => (Number.isSafeInteger(Number(integer)) ? Number(integer) : integer);
  switch (type.kind) {
    case 'TINYINT':
    case 'SMALLINT':
    case 'INT':
    case 'DOUBLE':
      return Number(text);
    case 'FLOAT':
      return Math.fround(Number(text));
    case 'BIGINT':
    case 'DECIMAL': {
      const [, whole, fraction = '', exponent = '0'] = /^(-?\d+)(?:\.(\d+))?(?:E(.+))?$/i.exec(text)!;
      const shift = (type.kind === 'DECIMAL' ? type.scale : 0) - fraction.length + Number(exponent);
      return shift < 0 ? text : held(BigInt(whole + fraction) * 10n ** BigInt(shift));
    }
    case 'DATE':
      return Date.parse(text) / 86_400_000;
    case 'TIME':
      return Date.parse(`1970-01-01T${text}Z`);
    case 'TIMESTAMP':
    case 'TIMESTAMP_LTZ': {
      const [seconds, fraction = ''] = text.replace('Z', '').split('.');
      const digits = Math.max(3, Math.ceil(type.precision / 3) * 3);
      if (Number.isNaN(Date.parse(`${seconds}Z`))) return text;
      const whole = BigInt(Date.parse(`${seconds}Z`) / 1000) * 10n ** BigInt(digits);
      return held(whole + BigInt(fraction.padEnd(digits, '0').slice(0, digits)));
    }
    case 'BINARY':
    case 'VARBINARY':
      return new Uint8Array(Buffer.from(text, 'base64'));
    case 'ARRAY':
      return Array.from(value as unknown[], (item) => heldFrom(item, type.element));
    case 'MAP':
      return new Map(Object.entries(value as object).map(([key, item]) => [key, heldFrom(item, type.value)]));
    case 'ROW':
      return type.fields.map((field) => heldFrom((value as Record<string, unknown>)[field.name], field.type));
    default:
      return value;
  }
}
