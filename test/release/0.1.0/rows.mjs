// What the recorded modules are given.
import { readFileSync } from 'node:fs';
import { URL } from 'node:url';
import { parse } from 'lossless-json';

function caseRows(table) {
  const text = readFileSync(new URL(`../../../snapshots/data/${table}.jsonl`, import.meta.url), 'utf8');
  const keepingDigits = (number) => (number.length > 15 ? number : Number(number));
  return text
    .trim()
    .split('\n')
    .map((line) => parse(line, null, keepingDigits));
}

// prettier-ignore
const sample = [
  { id: 0, b: true, ti: 2, si: 300, i: 7, j: 2, l: '1709251140123', p: '19.99', q: '2.675', w: '1234.55', x: '0.333333333333333333', f: 0.1, d: 0.1, e: 2.675, s: 'abc', t: 'b', n: '42', tt: '2024-02-29 23:59:00', js: '{"a": "x", "b": [0, {"c": true}]}', dt: '2024-02-29', tm: '23:59:00', ts: '2024-02-29 23:59:00.000', ts6: '2024-02-29 23:59:00.000000', ltz: '2024-02-29 23:59:00.000Z', ai: [ 1, 2, 3 ], m: { a: 1, b: 2 }, r: { a: 1, b: 'x' }, tz: '2024-02-29T10:11:12Z', url: 'https://shop.example/cart/items?id=7&q=a%20b+c&id=8#top' },
  { id: 1, b: false, ti: 0, si: 0, i: -7, j: 0, l: '0', p: '0.00', q: '0.000', w: '0.00', x: '0', f: 0, d: 0, e: 0, s: '', t: '', n: '-7', tt: '2024-02-29', js: '{"a": 1.50, "x y": "z"}', dt: '1970-01-01', tm: '00:00:00', ts: '1970-01-01 00:00:00.000', ts6: '2024-03-31 10:00:00.123456', ltz: '2024-03-10 06:59:59.999Z', ai: [], m: {}, r: { a: null, b: null }, tz: '2024-02-29T10:11:12+05:30', url: 'http://ann:pw@Shop.example:8080' },
  { id: 2, b: null, ti: 1, si: -1, i: 0, j: -1, l: '-1', p: '1.50', q: '-0.005', w: '1.50', x: '-1', f: -1.5, d: -0, e: 1.005, s: ' a b ', t: 'abc', n: ' 12 ', tt: '2024-03-10 02:30:00.123456', js: '{"a": 12345678901234567890123}', dt: '1969-12-31', tm: '12:30:45', ts: '1969-12-31 23:59:59.999', ts6: '1969-12-31 23:59:59.999999', ltz: '2024-03-10 07:00:00.000Z', ai: [ null, 2, 2, null ], m: { a: null, abc: 3 }, r: null, tz: '2024-02-29T10:11:12.250-08:00', url: 'http://shop.example?xid=1&id=' },
  { id: 3, b: true, ti: -1, si: 32767, i: 1, j: 1, l: '7', p: '-0.50', q: '999.999', w: '-0.05', x: '0.000000000000000001', f: 7, d: 1.5, e: -0.5, s: 'Hello wORLD', t: '😀', n: '+3', tt: '2024-11-03 01:30:00', js: '{"a": 1e3, "b": [1]}', dt: '2021-01-03', tm: '11:00:00', ts: '2024-03-10 02:30:00.000', ts6: '2400-01-01 00:00:00.000001', ltz: '2024-11-03 05:30:00.000Z', ai: [ 7 ], m: null, r: { a: 1, b: 'x' }, tz: '2024-02-29T10:11:12.250Z', url: 'HTTP://[::1]:80/a/../b#' },
  { id: 4, b: false, ti: 3, si: -32768, i: 15, j: 7, l: '9007199254740991', p: '-2.55', q: '1.500', w: '90071992547409.93', x: '12345678901234567890.123456789012345678', f: 16777216, d: -2.5, e: 2.5, s: 'a,b,,c', t: ',', n: '1.95', tt: '2023-02-30 10:00:00', js: '{"a": 0.00000001}', dt: '2024-12-30', tm: null, ts: '2024-11-03 01:30:00.500', ts6: '2024-04-01 00:00:00.500000', ltz: '2024-11-03 06:30:00.250Z', ai: null, m: { a: 1, b: 2 }, r: { a: null, b: null }, tz: '2024-02-29T10:11:12+0530', url: ' ftp://shop.example/a b?é=%C3%A9 ' },
  { id: 5, b: null, ti: -2, si: null, i: -1, j: -3, l: '9007199254740993', p: '99999999.99', q: '-12.345', w: '-123456789012345678901.25', x: '-2.5', f: 3.4e+38, d: 10000000, e: 123456.789, s: 'Éßç', t: ' ', n: '-0.05', tt: '2024-2-9 3:04:05', js: '{"a": {"b": 1}}', dt: '2000-01-31', tm: '23:59:00', ts: '2024-01-31 12:00:07.012', ts6: '2023-02-28 11:00:00.000000', ltz: '1970-01-01 00:00:00.000Z', ai: [ 1, 2, 3 ], m: {}, r: null, tz: '2024-02-29T10:11:12-03', url: 'file:///tmp/x' },
];

export const tables = {
  ...Object.fromEntries(['orders', 'views', 'clicks', 'meters'].map((table) => [table, caseRows(table)])),
  sample,
  rare: [{ raw: Uint8Array.of(1, 255), flags: { true: 1 }, counts: { 7: 2 }, constructor: 'c' }, {}],
};

export const functions = {
  tidy: (text) => text?.toUpperCase() ?? null,
  total: { create: () => 0, add: (sum, n) => sum + n, merge: (into, from) => into + from, result: (sum) => sum },
};
