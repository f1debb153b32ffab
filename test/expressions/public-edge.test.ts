import { expect, test } from '@jest/globals';
import { emitFromPublic, emitToPublic } from '../../src/codegen/expressions/index.js';
import { RowError } from '../../src/runtime/row-error.js';
import { compiled, parseType } from './support/compiled.js';

function roundTrip(typeText: string, value: unknown): unknown {
  const type = parseType(typeText);
  const held = compiled(['v'], (ctx) => emitFromPublic(type, 'v', 'amount', 'Europe/Paris', ctx))(value);
  return compiled(['v'], (ctx) => emitToPublic(type, 'v', 'Europe/Paris', ctx))(held);
}

test.each<[string, unknown, unknown]>([
  ['INT', undefined, null],
  ['INT', -0, 0],
  ['BIGINT', 5, 5n],
  ['BIGINT', '-9223372036854775808', -(2n ** 63n)],
  ['FLOAT', 0.1, 0.1],
  ['DECIMAL(10, 2)', 1.005, '1.01'],
  ['DECIMAL(10, 2)', '-0.005', '-0.01'],
  ['DECIMAL(10, 2)', '-0.004', '0.00'],
  ['DECIMAL(10, 2)', 0.1 + 0.2, '0.30'],
  ['DECIMAL(10, 2)', '1e3', '1000.00'],
  ['DECIMAL(10, 2)', '1e-999999999', '0.00'],
  ['DECIMAL(38, 18)', '12345678901234567890.5', '12345678901234567890.500000000000000000'],
  ['TIMESTAMP(3)', '2024-02-29T23:59', '2024-02-29 23:59:00.000'],
  ['TIMESTAMP(3)', new Date(-1), '1969-12-31 23:59:59.999'],
  ['TIMESTAMP(0)', 1709251140000, '2024-02-29 23:59:00'],
  ['TIMESTAMP(9)', '2024-02-29 23:59:00.123456789', '2024-02-29 23:59:00.123456789'],
  ['TIMESTAMP_LTZ(3)', '2024-07-01 12:00:00', '2024-07-01T10:00:00.000Z'],
  ['TIMESTAMP_LTZ(3)', '2024-07-01T12:00:00.5+05:30', '2024-07-01T06:30:00.500Z'],
  ['DATE', '0001-01-01', '0001-01-01'],
  ['TIME(3)', '23:59:00.25', '23:59:00.250'],
  ['ARRAY<BIGINT>', [1, undefined], [1n, null]],
  ['MAP<INT, DECIMAL(3, 1)>', { 7: 2 }, new Map([[7, '2.0']])],
  ['MULTISET<STRING>', new Map([['a', 2]]), new Map([['a', 2]])],
  ['ROW<`constructor` STRING, `a"b` INT>', { 'a"b': 1 }, { constructor: null, 'a"b': 1 }],
])('%s takes %p and gives %p', (type, value, expected) => {
  expect(roundTrip(type, value)).toEqual(expected);
});

test('a field named __proto__ is a field', () => {
  const json = '{"__proto__":{"a":1}}';
  expect(JSON.stringify(roundTrip('ROW<`__proto__` ROW<a INT>>', JSON.parse(json)))).toBe(json);
});

test.each<[string, unknown, string]>([
  ['INT NOT NULL', undefined, 'amount is NOT NULL'],
  ['INT', '7', 'not "7"'],
  ['INT', 1.5, 'not 1.5'],
  ['TINYINT', 128, 'from -128 to 127, not 128'],
  ['BIGINT', 2 ** 53, 'beyond 2^53'],
  ['BIGINT', 2n ** 63n, 'not 9223372036854775808'],
  ['BIGINT', '1.5', 'not "1.5"'],
  ['DECIMAL(4, 2)', '99.995', 'fits DECIMAL(4, 2), not "99.995"'],
  ['DECIMAL(4, 2)', '1e999999999', 'not "1e999999999"'],
  ['DECIMAL(4, 2)', '1,5', 'not "1,5"'],
  ['DECIMAL(4, 2)', NaN, 'not NaN'],
  ['STRING', 7, 'takes a string, not 7'],
  ['TIMESTAMP(3)', '2023-02-29 00:00:00', 'not "2023-02-29 00:00:00"'],
  ['TIMESTAMP(3)', '2024-02-29 24:00:00', 'not "2024-02-29 24:00:00"'],
  ['TIMESTAMP(3)', 1709251140000000, 'not 1709251140000000'],
  ['TIMESTAMP(3)', new Date(NaN), 'not an invalid Date'],
  ['ROW<a INT>', [1], 'takes an object, not an array'],
  ['ROW<a ARRAY<INT NOT NULL>>', { a: [null] }, 'amount.a[] is NOT NULL'],
])('%s refuses %p', (type, value, message) => {
  expect(() => roundTrip(type, value)).toThrow(RowError);
  expect(() => roundTrip(type, value)).toThrow(message);
});
