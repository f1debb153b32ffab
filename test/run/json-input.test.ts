import { expect, test } from '@jest/globals';
import { parse } from 'lossless-json';
import { jsonValueReader } from '../../src/formats/index.js';
import { at, read, rowsOf, tableOf } from './reading.js';

const ORDERS = tableOf('id BIGINT, price DECIMAL(38, 2), name STRING, ts TIMESTAMP(3)', { format: 'json' });
const FIRST =
  '{"id":9007199254740993,"price":123456789012345678901.25,"name":"Zoë \\"Z\\"","ts":"2024-03-01 09:30:00.5"}';
const SECOND = '{"ts": "2024-03-01T09:31:00", "other": {"id": [1, "}"]}, "price": 1e2, "id": -4}';
const ROWS = [
  [9007199254740993n, 12345678901234567890125n, 'Zoë "Z"', at('2024-03-01T09:30:00.5')],
  [-4, 10000, null, at('2024-03-01T09:31')],
];

test.each(
  Object.entries({
    clean: `${FIRST}\n${SECOND}\n`,
    'BOM, CRLF and blank lines': `\uFEFF\r\n${FIRST} \r\n\r\n${SECOND}`,
    'UTF-16': Buffer.from(`\uFEFF${FIRST}\n${SECOND}\n`, 'utf16le'),
    'an array': `[${FIRST},${SECOND}]`,
    'an indented array': `[\n  ${FIRST},\n  ${SECOND}\n]\n`,
    'indented objects': `${FIRST}\n${SECOND}`.replace(/^\{/gm, '{\n  '),
    'numbers in quotes': `${FIRST}\n${SECOND}`.replace(/("(?:id|price)": ?)([-\d][^,}]*)/g, '$1"$2"'),
    'keys in another case': `${FIRST.replace('"price"', '"Price"')}\n${SECOND}`,
  }),
)('%s', async (_, content) => {
  expect(await rowsOf(content, ORDERS)).toEqual(ROWS);
  expect(await rowsOf(content, ORDERS, { chunkSize: 1 })).toEqual(ROWS);
});

test('the content tells the format, whatever the table and the extension say', async () => {
  expect(await rowsOf('{"a":1}', tableOf('a INT', { format: 'csv' }), { name: 'in.csv' })).toEqual([[1]]);
  expect(await rowsOf('1,2\n', tableOf('a INT, b INT', { format: 'json' }))).toEqual([[1, 2]]);
});

test('nested values are read, and every key is data', async () => {
  const table = tableOf('r ROW<a ARRAY<DECIMAL(4, 1)>, b BOOLEAN>, m MAP<STRING, BIGINT>, s MULTISET<STRING>');
  const json = '{"r":{"a":[1.25,null]},"m":{"__proto__":1,"2":2},"s":{"x":3}}';
  const map = new Map([
    ['__proto__', 1],
    ['2', 2],
  ]);
  expect(await rowsOf(json, table)).toEqual([[[[13, null], null], map, new Map([['x', 3]])]]);
});

test.each([
  ['{"id":"x"}', 'column id: "x" is not a valid BIGINT'],
  ['{"id":9223372036854775808}', 'column id: "9223372036854775808" is out of the range of BIGINT'],
  ['{"id":[1]}', 'column id: "[1]" is not a valid BIGINT'],
  ['{"id":01}', 'is not JSON: a value must come at "01}"'],
  ['{"id":1,"other":tru}', 'is not JSON'],
  ['{"id":1,', 'is not JSON: a key in double quotes must come before its end'],
  ['{"id":1} x', 'more follows its end'],
  ['[1]', 'is not a JSON object'],
  [`{"other":${'['.repeat(300)}}`, 'nests more than 256 levels'],
])('a bad line is reported, and skipping it costs no other: %s', async (bad, message) => {
  const content = `${FIRST}\n${bad}\n${SECOND}\n`;
  await expect(read(content, ORDERS)).rejects.toThrow(/^in:2: /);
  await expect(read(content, ORDERS)).rejects.toThrow(message);
  expect(await rowsOf(content, ORDERS, { skipBadRows: true })).toEqual(ROWS);
});

test('a key that no row has, or that is spelled another way, is pointed out', async () => {
  expect((await read('{"userId":1}\n{"userId":2}\n', tableOf('user_id INT, b INT'))).warnings).toEqual([
    'in:1: column user_id: "userId" is taken for its key, though Flink matches only the exact name',
    'in: no row has the key "b", so that column is always NULL',
  ]);
});

test("'json.fail-on-missing-field' counts", async () => {
  const table = tableOf('a INT, b INT', { 'json.fail-on-missing-field': 'true' });
  await expect(read('{"a":1,"b":null}\n{"a":1}\n', table)).rejects.toThrow('in:2: column b is missing');
});

test('one value is read from what lossless-json parsed', () => {
  const [column] = tableOf('r ROW<n DECIMAL(20, 2), t TIMESTAMP_LTZ(3)>').columns;
  const json = parse('{"n":1E+17,"t":"2024-03-01T09:30:00Z"}');
  expect(jsonValueReader(column!)(json)).toEqual([10n ** 19n, at('2024-03-01T09:30')]);
});
