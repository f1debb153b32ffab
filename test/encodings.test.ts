import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { compile } from '../src/index.js';
import { decode, NotTextError } from '../src/source/encoding.js';
import { wsqlc } from './support/command.js';

const script = (comment: string, column: string) =>
  `-- ${comment}\r\nSELECT \`${column}\`, COUNT(*)\r\nFROM t\r\nWHERE note <> '${comment}'\r\nGROUP BY \`${column}\`, SESSION(ts, INTERVAL '1' MINUTE);\r\n`;

test.each([
  ['utf-8', '\uFEFF', '每分钟 😀', 'größe'],
  ['utf-16le', '\uFEFF', '每分钟 😀', 'größe'],
  ['utf-16be', '\uFEFF', '每分钟', 'größe'],
  ['utf-16le', '', '每分钟', 'größe'],
  ['utf-16be', '', '每分钟', 'größe'],
  ['utf-32le', '\uFEFF', '每分钟', 'größe'],
  // The second byte of 乣 is a back quote.
  ['gbk', '', '每分钟的收入', '地区乣'],
  // In GBK, the é and the back quote after it would be one character.
  ['windows-1252', '', 'Prix en € – déjà payé', 'café'],
  ['windows-1252', '', 'Größe, Maße, Grüße', 'größe'],
  ['shift_jis', '', '毎分の売上', '地域'],
  ['windows-1251', '', 'Выручка за минуту', 'город'],
])('%s %j comes back in its own encoding', (encoding, mark, comment, column) => {
  const sql = mark + script(comment, column);
  const encode = (text: string) => iconv.encode(text, encoding, { addBOM: false });
  const { status, bytes } = wsqlc(['compile', '-'], { input: encode(sql) });
  expect(compile(sql).output).toContain(`PARTITION BY \`${column}\``);
  expect([status, bytes]).toEqual([0, encode(compile(sql).output)]);
});

test('a message quotes a GBK file legibly', () => {
  expect(wsqlc(['compile', '-'], { input: iconv.encode('SELECT ( -- 每分钟\n', 'gbk') }).stderr).toContain('每分钟');
});

test('any bytes with no NUL come back as they were', async () => {
  const property = fc.asyncProperty(fc.uint8Array({ min: 1, max: 255, maxLength: 40 }), async (tail) => {
    const bytes = Buffer.concat([Buffer.from('-- '), tail]);
    const { text, encode } = await decode(bytes);
    expect(Buffer.from(encode(text))).toEqual(bytes);
  });
  await fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('UTF-16 that is cut short is refused', async () => {
  await expect(decode(Buffer.from('\uFEFFSELECT 1', 'utf16le').subarray(0, -1))).rejects.toThrow(NotTextError);
});
