import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { at, read, rowsOf, tableOf } from './reading.js';

async function readCell(type: string, text: string, options = {}, timeZone = 'UTC') {
  const { rows, warnings } = await read(`1,${text}\n`, tableOf(`unused INT, v ${type}`, options), {
    timeZone,
    header: 'none',
  });
  return [rows[0]?.[0], ...warnings];
}

test.each([
  ['STRING', '', ''],
  ['INT', '', null],
  ['INT', '\\N', null],
  ['INT', ' +4.0 ', 4],
  ['INT', '-0', 0],
  ['INT', '"1,234"', 1234],
  ['TINYINT', '-128', -128],
  ['BIGINT', '-9223372036854775808', -(2n ** 63n)],
  ['DECIMAL(10, 2)', '−1 234.5', -123450],
  ['FLOAT', '0.1', Math.fround(0.1)],
  ['DOUBLE', '-0.0', -0],
  ['BOOLEAN', 'yes', true],
  ['BOOLEAN', '', null],
  ['DATE', '1969-12-31 00:00', -1],
  ['TIME(3)', '12:00:01.5 AM', 1500],
  ['TIMESTAMP(3)', '1969-12-31 23:59:59.9999', -1],
  ['TIMESTAMP(6)', '1970-01-01 00:00:01.000002', 1_000_002],
  ['TIMESTAMP(9)', '2024-03-01 09:30:00.000000007', BigInt(at('2024-03-01T09:30')) * 1_000_000n + 7n],
  ['MAP<STRING, INT>', '"{""a"":1}"', new Map([['a', 1]])],
])('%s reads %j', async (type, text, value) => {
  expect(await readCell(type, text)).toEqual([value]);
});

test.each([
  ['TINYINT', '128', 'out of the range of TINYINT'],
  ['INT', '1.5', 'not a valid INT'],
  ['BIGINT', '1.2E+17', 'not a valid BIGINT'],
  ['DECIMAL(10, 2)', '1.2.3', 'not a valid DECIMAL'],
  ['BOOLEAN', 'maybe', 'not a BOOLEAN'],
  ['DATE', '2024-03-01 09:30', 'not a DATE'],
  ['TIMESTAMP(3)', '2024-03-01 09:30 CST', 'not a TIMESTAMP'],
])('%s refuses %j', async (type, text, message) => {
  await expect(readCell(type, text)).rejects.toThrow(message);
});

test("where Flink's reading would surprise, it is pointed out", async () => {
  const csv = { format: 'csv' };
  expect(await readCell('BOOLEAN', '', csv)).toEqual([false, expect.stringContaining('is false, as in Flink')]);
  expect(await readCell('DECIMAL(3, 1)', '100', csv)).toEqual([null, expect.stringContaining('does not fit')]);
  await expect(readCell('BOOLEAN', '1', csv)).rejects.toThrow('Flink reads it as false');
});

test.each([
  ['TIMESTAMP_LTZ(3)', '2024-07-01 12:00:00', '2024-07-01T10:00', []],
  ['TIMESTAMP_LTZ(3)', '2024-07-01 12:00:00Z', '2024-07-01T12:00', []],
  ['TIMESTAMP_LTZ(3)', '2024-10-27 02:30:00', '2024-10-27T00:30', ['comes twice']],
  ['TIMESTAMP(3)', '2024-07-01T12:00:00+02:00', '2024-07-01T12:00', []],
  ['TIMESTAMP(3)', '2024-07-01T12:00:00Z', '2024-07-01T14:00', ['is moved to the clock of Europe/Paris']],
  ['TIMESTAMP_LTZ(3)', '1709285400.25', '2024-03-01T09:30:00.25', ['is read as seconds']],
])('in Paris, %s reads %j', async (type, text, time, warnings) => {
  const expected = [at(time), ...warnings.map((warning) => expect.stringContaining(warning))];
  expect(await readCell(type, text, {}, 'Europe/Paris')).toEqual(expected);
});

const number = fc.stringMatching(/^-?[0-9]{1,17}(\.[0-9]{0,4})?$/);
const time = fc
  .tuple(
    fc.date({ min: new Date('1600-01-01'), max: new Date('2400-01-01'), noInvalidDate: true }),
    fc.stringMatching(/^(\.[0-9]{0,10})?Z?$/),
  )
  .map(([date, rest]) => date.toISOString().slice(0, 19) + rest);
const word = fc.string({ unit: fc.constantFrom(...'ab é李\t\\#'), maxLength: 45 });
const CELLS = {
  SMALLINT: number,
  BIGINT: number,
  'DECIMAL(6, 2)': number,
  'DECIMAL(38, 3)': number,
  DOUBLE: number,
  FLOAT: number,
  'TIMESTAMP(3)': time,
  'TIMESTAMP_LTZ(6)': time,
  STRING: word,
};

// Each of these options turns the scanners off, and changes nothing else for these files.
const CAREFUL = { 'csv.escape-character': '~', 'json.fail-on-missing-field': 'true' };

test.each(Object.entries(CELLS))('the scanners and the careful reader agree on %s', async (type, cell) => {
  const damaged = fc
    .tuple(cell, fc.nat(25), fc.constantFrom(...'0 9-:.,"e'))
    .map(([text, at, put]) => text.slice(0, at) + put + text.slice(at + 1));
  const cells = fc.array(fc.oneof({ weight: 3, arbitrary: cell }, damaged), { maxLength: 30, size: 'max' });
  const lines = [
    (text: string) => `1,${text},2`,
    (text: string) => `1,"${text}",2`,
    (text: string) => `{"v":${text},"w":2}`,
    (text: string) => `{"w":2,"v":"${text}"}`,
  ];
  const outcome = (content: string, options = {}) =>
    read(content, tableOf(`unused INT, v ${type}, w INT`, options), { skipBadRows: true, header: 'none' }).then(
      ({ rows, warnings }) => [rows, warnings.filter((warning) => warning.endsWith('skipped'))],
      String,
    );
  await fc.assert(
    fc.asyncProperty(cells, fc.constantFrom(...lines), async (texts, line) => {
      const content = texts.map(line).join('\n');
      expect(await outcome(content)).toEqual(await outcome(content, CAREFUL));
    }),
    { seed: 4, numRuns: 60 },
  );
});

test('a time is checked in full, though it shares its minute with the row before', async () => {
  const good = '2024-03-01 09:30:59.999';
  const table = tableOf('ts TIMESTAMP(3), n INT');
  const damaged = [16, 17, 18, 19, 20, 21, 22, 23].flatMap((place) =>
    [...'/06:@pZ\xff'].map((put) => good.slice(0, place) + put + good.slice(place + 1)),
  );
  const content = Buffer.from(damaged.map((text) => `${good},0\n${text},1\n`).join(''), 'latin1');
  const careful = await rowsOf(content, tableOf('ts TIMESTAMP(3), n INT', CAREFUL), { skipBadRows: true });
  expect(await rowsOf(content, table, { skipBadRows: true })).toEqual(careful);
  expect(careful.length).toBeGreaterThan(damaged.length);
});

test('more keys than are remembered are all read right', async () => {
  const keys = Array.from(
    { length: 40_000 },
    (_, row) => `${'k'.repeat(row % 3 === 0 ? 9 : 1)}${(row * 7919) % 20_011}`,
  );
  const rows = await rowsOf(keys.map((key) => `1,${key}\n`).join(''), tableOf('unused INT, key STRING'));
  expect(rows.join()).toBe(keys.join());
});
