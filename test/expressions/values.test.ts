import { createHash } from 'node:crypto';
import { inspect } from 'node:util';
import { describe, expect, test } from '@jest/globals';
import { describeType } from '../../src/analysis/types/describe-type.js';
import { emitCompare, emitCondition, emitScalar } from '../../src/codegen/expressions/index.js';
import { describeScalar, mapInputs } from '../../src/plan/expressions/index.js';
import {
  compiled,
  evaluator,
  HELD_ROWS,
  NAMES,
  parseType,
  recordingContext,
  typed,
  valueOf,
} from './support/compiled.js';
import { AREAS, examplesOf } from './support/examples.js';
import { randomExpressions } from './support/random-expressions.js';

// test/flink/expressions.test.ts holds these same values against Flink. The digest stands for the rows not shown.
test.each(AREAS)('$title: the examples keep their types and values', ({ functions }) => {
  const settings = { flink: '2.3', timeZone: 'America/New_York' } as const;
  const lines = examplesOf(functions, '2.3').map(({ sql, agreement }) => {
    const scalar = typed(sql, settings);
    const rounded = (value: unknown) => (agreement === 'nearly' && value ? Number(value).toPrecision(12) : value);
    const values = inspect(HELD_ROWS.map(evaluator(scalar)).map(rounded), {
      depth: 9,
      compact: true,
      breakLength: Infinity,
    });
    const first = inspect(rounded(valueOf(sql, {}, settings)), { breakLength: Infinity });
    const type = describeType(scalar.type) + (scalar.type.nullable ? '' : ' NOT NULL');
    return `${sql} → ${first} ${type} #${createHash('md5').update(values).digest('hex').slice(0, 6)}`;
  });
  expect(lines.join('\n')).toMatchSnapshot();
});

test.each([
  ['p * 0.175', { p: '19.99' }, '3.49825'],
  ['ROUND(p * 0.175, 2)', { p: '-0.20' }, '-0.04'],
  ['p / 3', { p: '2.00' }, '0.6666666666667'],
  ['w + 0.01', { w: `${'9'.repeat(36)}.99` }, null],
  ['l + 1', { l: 2n ** 63n - 1n }, -(2n ** 63n)],
  ['l + 2', { l: Number.MAX_SAFE_INTEGER }, 2n ** 53n + 1n],
  ['i * 1000000000', { i: 7 }, -1589934592],
  ['i / 2', { i: -1 }, 0],
  ['CAST(d AS DECIMAL(6, 2))', { d: 1.005 }, '1.01'],
  ['s < t', { s: '\uff5e', t: '😀' }, true],
  ['i NOT IN (1, NULL)', { i: 2 }, null],
  ['b AND i > 0', { b: null, i: 0 }, false],
  ["ts + INTERVAL '1' MONTH", { ts: '2024-01-31 12:00:00' }, '2024-02-29 12:00:00.000'],
  ['CURRENT_TIMESTAMP', {}, '2024-02-29T23:59:00.250Z'],
  ['UNIX_TIMESTAMP()', {}, 1709251140n],
])('%s of %p is %p', (sql, fields, expected) => {
  expect(valueOf(sql, fields)).toEqual(expected);
});

test("the clock's date is that of the session's zone", () => {
  expect(valueOf('CURRENT_DATE', {}, { timeZone: 'Asia/Tokyo' })).toBe('2024-03-01');
});

test('a condition is true exactly where its value is TRUE', () => {
  const conditions = randomExpressions(11, 300).map((sql) => typed(sql));
  const booleans = conditions.filter((scalar) => scalar.type.kind === 'BOOLEAN');
  expect(booleans.length).toBeGreaterThan(40);
  for (const scalar of booleans) {
    const holds = compiled(NAMES, (ctx) => emitCondition(scalar, NAMES, ctx));
    expect(HELD_ROWS.map((row) => holds(...row))).toEqual(
      HELD_ROWS.map(evaluator(scalar)).map((value) => value === true),
    );
  }
});

describe('generated code', () => {
  const codeOf = (sql: string) => emitScalar(typed(sql), NAMES, recordingContext(false).ctx).replace(/[()]/g, '');

  test.each([
    ['id + 1', 'id + 1 | 0'],
    ['p * 0.175 + q', 'p === null || q === null ? null : addExactp * 175, q * 100'],
    ["ts - INTERVAL '5' SECOND", 'ts === null ? null : ts - 5000'],
    ["ts >= '2024-01-01'", 'ts === null ? null : ts >= 1704067200000'],
  ])('for %s is straight-line', (sql, code) => {
    expect(codeOf(sql)).toBe(code);
  });

  test.each(['"; throw 1; "', '${1}`\\', '</script><!--', '\u2028\n', '*/ $& //'])('keeps %j as text', (text) => {
    expect(valueOf(`'${text}' || t`, { t: '!' })).toBe(`${text}!`);
    expect(valueOf(`REGEXP(s, '^\\Q${text}\\E\\z')`, { s: text })).toBe(true);
    expect(valueOf(`DATE_FORMAT(ts, '''${text}''')`)).toBe(text);
    expect(codeOf(`'${text}'`)).not.toMatch(/<\/|\n|\u2028/);
  });

  test('orders arrays and rows part by part, with NULL lowest', () => {
    const compare = compiled(['a', 'b'], (ctx) => emitCompare(parseType('ROW<k STRING, v ARRAY<INT>>'), 'a', 'b', ctx));
    const sorted = [
      [null, [9]],
      ['a', null],
      ['a', []],
      ['a', [null]],
      ['a', [2]],
      ['a', [2, 1]],
      ['a', [10]],
    ];
    expect([...sorted].reverse().sort((a, b) => compare(a, b) as number)).toEqual(sorted);
  });
});

describe('a supplied function', () => {
  test('takes and gives public forms', () => {
    const functions = { describe: (...args: unknown[]) => inspect(args) };
    expect(valueOf('CAST(DESCRIBE(p, l, dt, r) AS STRING)', { l: 7 }, { functions })).toBe(
      "[ '19.99', 7n, '2024-02-29', { a: 1, b: 'x' } ]",
    );
  });

  test('is BOOLEAN where it stands as a condition, and is called once', () => {
    let calls = 0;
    const functions = { odd: (value: number) => (calls++, value % 2 === 1) };
    expect(valueOf("IF(odd(i), 'odd', 'even')", { i: 7 }, { functions })).toBe('odd');
    expect(calls).toBe(1);
  });

  test('fails the row when it gives another type', () => {
    expect(() => valueOf('CAST(f(i) AS INT)', {}, { functions: { f: () => 'x' } })).toThrow(/f\(\).*not "x"/);
  });
});

test('a scalar reads like SQL, also after its inputs have moved', () => {
  const scalar = typed("CASE WHEN i > 0 AND (b OR s LIKE 'a%') THEN (p + 0.50) * 2 END");
  const moved = mapInputs(scalar, (input) => ({ ...input, index: input.index + 1 }));
  expect(describeScalar(moved, ['first', ...NAMES])).toBe(
    "CASE WHEN i > 0 AND (b OR s LIKE 'a%') THEN (p + 0.50) * 2 ELSE NULL END",
  );
});
