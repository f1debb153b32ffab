import { isText, isWide } from '../../../analysis/types/families.js';
import { unsupported } from '../placing.js';
import { numberOfLiteral } from '../scalar.js';
import type { SqlFunction } from './entry.js';

export const ENCODINGS: readonly SqlFunction[] = [
  {
    names: ['ASCII'],
    usage: 'ASCII(s)',
    doc: 'The first byte, which is negative beyond ASCII.',
    examples: ['ASCII(s)'],
    takes: 'text',
    code: (site, text) => site.run('firstByteOf', text),
  },
  {
    names: ['CHR'],
    usage: 'CHR(code)',
    doc: 'The character of `code` modulo 256.',
    examples: ['CHR(i)', 'CHR(l)'],
    takes: 'integer',
    code: (site, code) => site.run('characterOfCode', code),
  },
  {
    names: ['HEX', 'BIN'],
    usage: 'HEX(n), HEX(s), BIN(n)',
    doc: "In two's complement of 64 bits, or the bytes of a string.",
    examples: ['HEX(l)', 'HEX(s)', 'BIN(i)'],
    takes: 'integer|text',
    code(site, value) {
      if (isText(site.typeAt(0))) return `${site.run('hexOfBytes', site.run('textToBytes', value))}.toUpperCase()`;
      return `BigInt.asUintN(64, BigInt(${value})).toString(${site.call.name === 'HEX' ? 16 : 2}).toUpperCase()`;
    },
  },
  {
    names: ['TO_BASE64', 'FROM_BASE64'],
    usage: 'TO_BASE64(s), FROM_BASE64(s)',
    doc: 'Of the text as UTF-8. Text that is not Base64 fails the row.',
    examples: ['TO_BASE64(s)', 'FROM_BASE64(TO_BASE64(s))'],
    takes: 'text',
    code: (site, text) => site.run(site.call.name === 'TO_BASE64' ? 'textToBase64' : 'base64ToText', text),
  },
  {
    names: ['MD5', 'SHA1', 'SHA256'],
    usage: 'MD5(s), SHA1(s), SHA256(s)',
    doc: 'In lower-case hexadecimal.',
    examples: ['MD5(s)', 'SHA256(s)', 'MD5(REPEAT(s, 20))', 'SHA256(REPEAT(s, 20))', 'SHA1(s)', 'SHA1(REPEAT(s, 20))'],
    takes: 'text',
    code: (site, text) => site.run(`${site.call.name.toLowerCase()}Of`, text),
  },
  {
    names: ['SHA2'],
    usage: 'SHA2(s, 256)',
    doc: 'SHA256. Other lengths are refused.',
    examples: ['SHA2(s, 256)'],
    takes: 'text int',
    lower(call, text, bits) {
      if (numberOfLiteral(bits) !== 256) unsupported('SHA2 is supported only with the length 256');
      return call.cast(call.apply('SHA256', text), call.type);
    },
  },
  {
    names: ['HASH_CODE'],
    usage: 'HASH_CODE(x)',
    doc: "Java's hash of a string or an integer, as used to spread keys.",
    examples: ['HASH_CODE(s)', 'HASH_CODE(i)', 'HASH_CODE(l)'],
    takes: 'text|integer',
    code(site, value) {
      if (isText(site.typeAt(0))) return site.run('hashCodeOfText', value);
      return isWide(site.typeAt(0)) ? site.run('hashCodeOfBigint', value) : value;
    },
  },
];
