import { isLosslessNumber, LosslessNumber } from 'lossless-json';
import type { Field } from '../../analysis/types/sql-type.js';
import { formatDecimal, parseDecimal } from '../../runtime/values/decimals.js';
import { looseName } from '../loose-name.js';
import { aboutValue, BadValue } from '../problems.js';
import type { Conventions } from './conventions.js';
import { namingColumn, textReader } from './from-text.js';
import { INTEGER_BITS, numberReader } from './numbers.js';

/** Takes parsed JSON whose numbers are `LosslessNumber`s. An object may be a Map. */
export type JsonReader = (json: unknown) => unknown;

export interface JsonRules {
  /** Takes each value that cannot be read, which then becomes NULL. */
  readonly forgive?: (problem: BadValue) => void;
  readonly failOnMissingField?: boolean;
}

export function jsonReader(field: Field, conventions: Conventions, rules: JsonRules = {}): JsonReader {
  const read = presentReader(field, conventions, rules);
  return (json) => {
    try {
      return json === null || json === undefined ? null : read(json);
    } catch (error) {
      if (!rules.forgive || !(error instanceof BadValue)) throw error;
      rules.forgive(error);
      return null;
    }
  };
}

function presentReader(field: Field, conventions: Conventions, rules: JsonRules): JsonReader {
  const { name, type } = field;
  const inner = (type: Field['type']): JsonReader => jsonReader({ name, type }, conventions, rules);
  const refuse = (json: unknown, wanted: string): never => {
    throw new BadValue(aboutValue(name, jsonSource(json), `is not ${wanted}`));
  };
  const mapReader = (key: JsonReader, value: JsonReader): JsonReader => {
    return (json) => new Map(Array.from(entriesOf(json) ?? refuse(json, 'an object'), ([k, v]) => [key(k), value(v)]));
  };
  switch (type.kind) {
    case 'ARRAY': {
      const element = inner(type.element);
      return (json) => (Array.isArray(json) ? json.map(element) : refuse(json, 'an array'));
    }
    case 'MAP':
      return mapReader(inner(type.key), inner(type.value));
    case 'MULTISET':
      return mapReader(inner(type.element), inner({ kind: 'INT', nullable: false }));
    case 'ROW': {
      const read = objectReader(type.fields, conventions, rules, `${name}.`);
      return (json) => read(entriesOf(json) ?? refuse(json, 'an object'));
    }
    default:
      return scalarReader(field, conventions);
  }
}

/** Gives the fields' values in order. A key spelled another way counts where the exact one is missing. */
export function objectReader(
  fields: readonly Field[],
  conventions: Conventions,
  rules: JsonRules,
  prefix = '',
  siblings: readonly Field[] = fields,
): (object: ReadonlyMap<string, unknown>) => unknown[] {
  const taken = new Set(siblings.map(({ name }) => name));
  const readers = fields.map(({ name, type }) => {
    const read = jsonReader({ name: prefix + name, type }, conventions, rules);
    const loose = looseName(name);
    return (object: ReadonlyMap<string, unknown>): unknown => {
      if (object.has(name)) return read(object.get(name));
      if (rules.failOnMissingField)
        throw new BadValue(`column ${prefix}${name} is missing, and 'json.fail-on-missing-field' is set`);
      const key = [...object.keys()].find((key) => !taken.has(key) && looseName(key) === loose);
      if (key === undefined) return null;
      conventions.warn(prefix + name, key, 'is taken for its key, though Flink matches only the exact name');
      return read(object.get(key));
    };
  });
  return (object) => readers.map((read) => read(object));
}

function scalarReader(field: Field, conventions: Conventions): JsonReader {
  const { name, type } = field;
  const readText = textReader(field, conventions);
  const readNumber = numberReader(field, conventions);
  if (!readNumber) return (json) => readText(typeof json === 'string' ? json : jsonSource(json));
  const whole = type.kind in INTEGER_BITS;
  const readBare = namingColumn(name, (text) => readNumber(whole ? wholePart(text, name, conventions) : text));
  return (json) => (typeof json === 'string' ? readText(json) : readBare(jsonSource(json)));
}

function wholePart(text: string, column: string, conventions: Conventions): string {
  const value = /[.eE]/.test(text) ? parseDecimal(text, 38, 18) : undefined;
  if (value === undefined || value === null) return text;
  const [whole = '', fraction] = formatDecimal(value, 18).split('.');
  if (Number(fraction) !== 0) conventions.warn(column, text, 'loses its fraction, as in Flink');
  return whole;
}

function entriesOf(json: unknown): ReadonlyMap<string, unknown> | undefined {
  if (json instanceof Map) return json as Map<string, unknown>;
  const plain = typeof json === 'object' && json !== null && !Array.isArray(json) && !(json instanceof LosslessNumber);
  return plain ? new Map(Object.entries(json)) : undefined;
}

export function jsonSource(json: unknown): string {
  if (Array.isArray(json)) return `[${json.map(jsonSource).join(',')}]`;
  const entries = entriesOf(json);
  if (!entries) return isLosslessNumber(json) ? json.value : JSON.stringify(json);
  return `{${Array.from(entries, ([key, value]) => `${JSON.stringify(key)}:${jsonSource(value)}`).join(',')}}`;
}
