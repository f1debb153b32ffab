import { intervalLiteral } from '../../analysis/durations.js';
import { describeType } from '../../analysis/types/describe-type.js';
import { ticksOf } from '../../analysis/types/families.js';
import type { CallScalar, LiteralScalar, Scalar } from './scalar.js';

/** Like SQL, with the casts that Flink adds. It is for reading, and need not parse. */
export function describeScalar(scalar: Scalar, inputNames: readonly string[]): string {
  switch (scalar.kind) {
    case 'input':
      return inputNames[scalar.index] ?? `$${scalar.index}`;
    case 'literal':
      return describeLiteral(scalar);
    case 'field':
      return `${describeScalar(scalar.args[0], inputNames)}.${scalar.name}`;
    case 'cast': {
      const operand = describeScalar(scalar.args[0], inputNames);
      return `${scalar.orNull ? 'TRY_CAST' : 'CAST'}(${operand} AS ${describeType(scalar.type)})`;
    }
    case 'required':
      return `${describeScalar(scalar.args[0], inputNames)} (a NULL fails)`;
    case 'supplied':
      return `${scalar.name}(${scalar.args.map((arg) => describeScalar(arg, inputNames)).join(', ')})`;
    case 'call':
      return describeCall(scalar, inputNames);
  }
}

function isOperator(scalar: Scalar): boolean {
  return scalar.kind === 'call' && /^(\W|IS |(AND|OR|NOT|IN|LIKE|SIMILAR)$)/.test(scalar.name);
}

function describeCall(call: CallScalar, inputNames: readonly string[]): string {
  const { name } = call;
  const tight = isOperator(call) || name.startsWith('UNARY');
  const args = call.args.map((arg) => {
    const text = describeScalar(arg, inputNames);
    const logical = (name === 'AND' || name === 'OR') && !(arg.kind === 'call' && /^(AND|OR)$/.test(arg.name));
    return tight && isOperator(arg) && !logical ? `(${text})` : text;
  });
  const [first, ...rest] = args;
  if (name === 'NOT') return `NOT ${first}`;
  if (name === 'UNARY -') return `-${first}`;
  if (name === 'IN') return `${first} IN (${rest.join(', ')})`;
  if (name === 'ITEM') return `${first}[${rest.join()}]`;
  if (name === 'ARRAY' || name === 'MAP') return `${name}[${args.join(', ')}]`;
  if (name === 'CASE') {
    const word = (index: number): string => (index % 2 ? 'THEN' : index === args.length - 1 ? 'ELSE' : 'WHEN');
    return `CASE ${args.map((arg, index) => `${word(index)} ${arg}`).join(' ')} END`;
  }
  if (isOperator(call)) return rest.length === 0 ? `${first} ${name}` : args.join(` ${name} `);
  return `${name}(${[...call.words, ...args].join(', ')})`;
}

function describeLiteral({ value, type }: LiteralScalar): string {
  if (value === null || typeof value === 'boolean') return String(value).toUpperCase();
  if (typeof value === 'string') return `'${value.replaceAll("'", "''")}'`;
  if (typeof value === 'object') return `X'${value.map((byte) => byte.toString(16).padStart(2, '0')).join('')}'`;
  const iso = (millis: number): string => new Date(millis).toISOString().replace('T', ' ').slice(0, -1);
  switch (type.kind) {
    case 'DECIMAL': {
      const digits = String(value < 0 ? -value : value).padStart(type.scale + 1, '0');
      const point = digits.length - type.scale;
      return `${value < 0 ? '-' : ''}${digits.slice(0, point)}${type.scale ? '.' : ''}${digits.slice(point)}`;
    }
    case 'DATE':
      return `DATE '${iso(Number(value) * 86_400_000).slice(0, 10)}'`;
    case 'TIME':
      return `TIME '${iso(Number(value)).slice(11)}'`;
    case 'TIMESTAMP':
    case 'TIMESTAMP_LTZ':
      return `${type.kind} '${iso(Math.floor(Number(value) / ticksOf(type)))}'`;
    case 'DAY_INTERVAL':
      return intervalLiteral(Number(value));
    case 'MONTH_INTERVAL':
      return `INTERVAL '${value}' MONTH`;
    default:
      return String(value);
  }
}
