import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { createHash } from 'node:crypto';
import * as values from '../../src/runtime/values/index.js';

const { exact, Zone } = values;
const SEEDED = { seed: 20, numRuns: 500 };
const HOUR = 3_600_000;

const integers = fc.oneof(
  fc.bigInt(-1000n, 1000n),
  fc.bigInt(-(2n ** 54n), 2n ** 54n),
  fc.bigInt(-5n, 5n).map((offset) => 2n ** 53n + offset),
  fc.bigInt(-(10n ** 38n), 10n ** 38n),
);

test('exact arithmetic agrees with BigInt, and has one form for each value', () => {
  const property = fc.property(integers, integers, (a, b) => {
    const [x, y] = [exact(a), exact(b)];
    expect([values.addExact(x, y), values.subtractExact(x, y), values.multiplyExact(x, y)]).toEqual(
      [a + b, a - b, a * b].map(exact),
    );
    if (b === 0n) return;
    const nearest = (2n * a + (a < 0n === b < 0n ? b : -b)) / (2n * b);
    expect([values.divideExact(x, y), values.remainderExact(x, y), values.divideHalfUp(x, y)]).toEqual(
      [a / b, a % b, nearest].map(exact),
    );
  });
  fc.assert(property, SEEDED);
});

test('a DECIMAL reads back as it prints', () => {
  const property = fc.property(integers, fc.nat(38), (value, scale) => {
    expect(values.parseDecimal(values.formatDecimal(exact(value), scale), 39, scale)).toBe(exact(value));
  });
  fc.assert(property, SEEDED);
});

test('the calendar agrees with Date from the year 0 to 9999', () => {
  const property = fc.property(fc.integer({ min: -719_528, max: 2_932_896 }), fc.nat(86_399_999), (days, time) => {
    const millis = days * 86_400_000 + time;
    const text = new Date(millis).toISOString();
    expect(values.formatInstant(millis, 3)).toBe(text);
    expect(values.parseIsoTimestamp(text, 3)).toBe(millis);
  });
  fc.assert(property, SEEDED);
});

test("the digests agree with Node's at every length around a block", () => {
  for (let length = 0; length < 130; length++) {
    const text = `é${'x'.repeat(length)}`;
    expect(values.md5Of(text)).toBe(createHash('md5').update(text).digest('hex'));
    expect(values.sha256Of(text)).toBe(createHash('sha256').update(text).digest('hex'));
  }
});

test.each([
  [100, '100.0'],
  [0.001, '0.001'],
  [1e7, '1.0E7'],
  [-1.5e-4, '-1.5E-4'],
  [5e-324, '4.9E-324'],
  [-0, '-0.0'],
])('%p prints as %p', (value, text) => {
  expect(values.formatDouble(value)).toBe(text);
});

describe('Zone', () => {
  test.each([
    ['America/New_York', '2024-03-10T02:30', '2024-03-10T07:30'],
    ['America/New_York', '2024-11-03T01:30', '2024-11-03T05:30'],
    ['America/New_York', '2024-11-03T02:00', '2024-11-03T07:00'],
    ['Australia/Lord_Howe', '2024-10-06T02:15', '2024-10-05T15:45'],
    ['Pacific/Apia', '2011-12-30T12:00', '2011-12-30T22:00'],
    ['GMT+08:00', '2024-01-01T00:00', '2023-12-31T16:00'],
  ])('in %s, %s is %s in UTC', (name, wall, instant) => {
    expect(new Zone(name).toInstant(Date.parse(`${wall}Z`))).toBe(Date.parse(`${instant}Z`));
  });

  test('changes its offset at the very millisecond', () => {
    const zone = new Zone('Europe/Paris');
    const change = Date.parse('2024-03-31T01:00Z');
    expect([change - 1, change, change - 1].map((instant) => zone.offsetAt(instant))).toEqual([HOUR, 2 * HOUR, HOUR]);
  });

  test('answers alike whatever it was asked before', () => {
    const used = new Zone('America/New_York');
    const quarters = fc.integer({ min: -200, max: 200 });
    const property = fc.property(fc.constantFrom('2024-03-10', '2024-11-03'), quarters, (day, quarter) => {
      const time = Date.parse(day) + (quarter * HOUR) / 4;
      const fresh = new Zone('America/New_York');
      expect([used.toInstant(time), used.toWall(time)]).toEqual([fresh.toInstant(time), fresh.toWall(time)]);
    });
    fc.assert(property, { ...SEEDED, numRuns: 100 });
  });

  test('refuses an unknown name', () => {
    expect(() => new Zone('Mars/Olympus')).toThrow(RangeError);
  });
});
