import { isBefore } from '../../../analysis/flink-versions.js';
import { describeType } from '../../../analysis/types/describe-type.js';
import { isExactNumber, isText, withNullable } from '../../../analysis/types/families.js';
import { unsupported } from '../placing.js';
import type { Scalar } from '../scalar.js';
import { constantText } from './constant-arguments.js';
import type { CodeSite, SqlFunction, Lowering } from './entry.js';

/** What the call does with a NULL, and whether it prints numbers as the older versions do. */
function rulesOf({ name, words, flink }: Lowering, byDefault: string): string[] {
  const rule = words.filter((word) => !['KEY', 'VALUE', 'IS', ':'].includes(word)).join(' ') || byDefault;
  if (!/^(NULL|ABSENT) ON NULL$/.test(rule)) unsupported(`${name} with ${rule} is not supported`);
  return isBefore(flink, '2.1') ? [rule, 'BEFORE 2.1'] : [rule];
}

function checkValue({ type }: Scalar): void {
  if (isText(type) || isExactNumber(type) || type.kind === 'DOUBLE' || type.kind === 'BOOLEAN') return;
  unsupported(`A ${describeType(type)} as a JSON value is not supported`, 'CAST it to STRING or DOUBLE');
}

function presentAsJson(site: CodeSite, code: string, value: Scalar): string {
  const { type } = value;
  const isOlder = site.call.words.includes('BEFORE 2.1');
  if (value.kind === 'call' && /^JSON_(OBJECT|ARRAY)$/.test(value.name)) return code;
  if (isText(type)) return site.run('textAsJson', code);
  if (type.kind === 'DECIMAL') return site.run('decimalAsJson', code, type.scale, isOlder);
  return type.kind === 'DOUBLE' ? site.run('doubleAsJson', code, !isOlder) : `String(${code})`;
}

function asJson(site: CodeSite, code: string, index: number): string {
  const value = site.call.args[index] as Scalar;
  if (code === 'null') return code;
  if (!value.type.nullable) return presentAsJson(site, code, value);
  const parameter = `value${site.ts(`: ${site.heldType(withNullable(value.type, true))}`)}`;
  return `((${parameter}) => (value === null ? null : ${presentAsJson(site, 'value', value)}))(${code})`;
}

export const JSON_BUILDERS: readonly SqlFunction[] = [
  {
    names: ['JSON_OBJECT'],
    usage: 'JSON_OBJECT([KEY] name VALUE x, … [NULL ON NULL | ABSENT ON NULL])',
    doc: 'JSON text with its keys sorted. A value is text, a number other than FLOAT, a BOOLEAN, or a call of JSON_OBJECT or JSON_ARRAY.',
    examples: [
      "JSON_OBJECT('s' VALUE s || CHR(27), 'b' VALUE b, KEY 'L' VALUE l, 'p' VALUE p, 'w' VALUE w * 100, 'x' VALUE x)",
      "JSON_OBJECT('d' VALUE d, 'f' VALUE d, 'o' VALUE JSON_OBJECT('i' VALUE i), 'd' VALUE e ABSENT ON NULL)",
    ],
    takes: 'text any...',
    takesNulls: true,
    lower(call, ...args) {
      const words = rulesOf(call, 'NULL ON NULL');
      if (args.length % 2 === 1) call.refuse();
      args.forEach((arg, index) => (index % 2 ? checkValue(arg) : constantText(arg, 'A key of JSON_OBJECT')));
      return call.returns(args, words);
    },
    code(site, ...args) {
      const keys = site.constant('keys', `[${args.filter((_, index) => index % 2 === 0).join(', ')}]`);
      const values = args.flatMap((code, index) => (index % 2 ? asJson(site, code, index) : []));
      return site.run('joinJsonObject', keys, `[${values.join(', ')}]`, site.call.words.includes('NULL ON NULL'));
    },
  },
  {
    names: ['JSON_ARRAY'],
    usage: 'JSON_ARRAY(x, … [NULL ON NULL | ABSENT ON NULL])',
    doc: 'JSON text, of the same values. By default a NULL is left out.',
    examples: ["JSON_ARRAY(i, s, JSON_OBJECT('q' VALUE q))", 'JSON_ARRAY(b, JSON_ARRAY(ti) NULL ON NULL)'],
    takes: 'any...',
    takesNulls: true,
    lower(call, ...args) {
      args.forEach(checkValue);
      return call.returns(args, rulesOf(call, 'ABSENT ON NULL'));
    },
    code(site, ...args) {
      const values = args.map((code, index) => asJson(site, code, index));
      return site.run('joinJsonArray', `[${values.join(', ')}]`, site.call.words.includes('NULL ON NULL'));
    },
  },
];
