// The platform's digests are asynchronous in browsers, and lack MD5.
import { RowError } from '../row-error.js';
import { bytesToText, textToBytes } from './casts.js';
import { quoteValue } from './public-input.js';

export function hexOfBytes(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

export function textToBase64(text: string): string {
  return btoa(Array.from(textToBytes(text), (byte) => String.fromCharCode(byte)).join(''));
}

export function base64ToText(encoded: string): string {
  const [, body, padding = ''] = /^([A-Za-z0-9+/]*)(={1,2})?$/.exec(encoded) ?? [];
  if (body === undefined || body.length % 4 === 1 || (padding !== '' && encoded.length % 4 !== 0)) {
    throw new RowError(`${quoteValue(encoded)} is not Base64`);
  }
  return bytesToText(Uint8Array.from(atob(body), (character) => character.charCodeAt(0)));
}

/** Pads the text to blocks of 16 words, and adds what `compress` makes of each to the state. */
function digestBlocks(
  text: string,
  initial: readonly number[],
  littleEndian: boolean,
  compress: (state: readonly number[], words: number[]) => readonly number[],
): string {
  const bytes = textToBytes(text);
  const padded = new Uint8Array((((bytes.length + 8) >> 6) + 1) * 64);
  padded.set(bytes);
  padded[bytes.length] = 0x80;
  const view = new DataView(padded.buffer);
  view.setBigUint64(padded.length - 8, BigInt(bytes.length * 8), littleEndian);
  let state = initial;
  for (let at = 0; at < padded.length; at += 64) {
    const words = Array.from({ length: 16 }, (_, index) => view.getInt32(at + index * 4, littleEndian));
    const mixed = compress(state, words);
    state = state.map((word, index) => (word + (mixed[index] ?? 0)) | 0);
  }
  state.forEach((word, index) => view.setInt32(index * 4, word, littleEndian));
  return hexOfBytes(padded.subarray(0, state.length * 4));
}

function rotateWordLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

const MD5_SINES = Array.from({ length: 64 }, (_, index) => Math.floor(Math.abs(Math.sin(index + 1)) * 2 ** 32));
const MD5_SHIFTS = [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21];

export function md5Of(text: string): string {
  return digestBlocks(text, [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476], true, (state, words) => {
    let [a = 0, b = 0, c = 0, d = 0] = state;
    for (let step = 0; step < 64; step++) {
      const round = step >> 4;
      const mix = [(b & c) | (~b & d), (d & b) | (~d & c), b ^ c ^ d, c ^ (b | ~d)][round] ?? 0;
      const word = words[([step, 5 * step + 1, 3 * step + 5, 7 * step][round] ?? 0) % 16] ?? 0;
      const sum = (a + mix + word + (MD5_SINES[step] ?? 0)) | 0;
      [a, b, c, d] = [d, (b + rotateWordLeft(sum, MD5_SHIFTS[round * 4 + (step % 4)] ?? 0)) | 0, b, c];
    }
    return [a, b, c, d];
  });
}

export function sha1Of(text: string): string {
  return digestBlocks(text, [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0], false, (state, words) => {
    const word = (index: number): number => words[index] ?? 0;
    let [a = 0, b = 0, c = 0, d = 0, e = 0] = state;
    for (let step = 0; step < 80; step++) {
      if (step >= 16)
        words[step] = rotateWordLeft(word(step - 3) ^ word(step - 8) ^ word(step - 14) ^ word(step - 16), 1);
      const round = Math.floor(step / 20);
      const mix = [(b & c) | (~b & d), b ^ c ^ d, (b & c) | (b & d) | (c & d), b ^ c ^ d][round] ?? 0;
      const sum =
        rotateWordLeft(a, 5) + mix + e + word(step) + ([0x5a827999, 0x6ed9eba1, 0x8f1bbcdc, 0xca62c1d6][round] ?? 0);
      [a, b, c, d, e] = [sum | 0, a, rotateWordLeft(b, 30), c, d];
    }
    return [a, b, c, d, e];
  });
}

/** The first 32 bits of the fractions of the primes' roots. */
function primeRootFractions(count: number, root: (prime: number) => number): number[] {
  const primes: number[] = [];
  for (let candidate = 2; primes.length < count; candidate++) {
    if (primes.every((prime) => candidate % prime !== 0)) primes.push(candidate);
  }
  return primes.map((prime) => ((root(prime) % 1) * 2 ** 32) | 0);
}

const SHA256_INITIAL = primeRootFractions(8, Math.sqrt);
const SHA256_ROUNDS = primeRootFractions(64, Math.cbrt);

export function sha256Of(text: string): string {
  const right = (word: number, bits: number): number => rotateWordLeft(word, 32 - bits);
  return digestBlocks(text, SHA256_INITIAL, false, (state, words) => {
    const word = (index: number): number => words[index] ?? 0;
    let [a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0] = state;
    for (let step = 0; step < 64; step++) {
      if (step >= 16) {
        const [x, y] = [word(step - 15), word(step - 2)];
        const spread = (right(x, 7) ^ right(x, 18) ^ (x >>> 3)) + (right(y, 17) ^ right(y, 19) ^ (y >>> 10));
        words[step] = (word(step - 16) + word(step - 7) + spread) | 0;
      }
      const choice = (right(e, 6) ^ right(e, 11) ^ right(e, 25)) + ((e & f) ^ (~e & g));
      const first = h + choice + (SHA256_ROUNDS[step] ?? 0) + word(step);
      const second = (right(a, 2) ^ right(a, 13) ^ right(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
      [a, b, c, d, e, f, g, h] = [(first + second) | 0, a, b, c, (d + first) | 0, e, f, g];
    }
    return [a, b, c, d, e, f, g, h];
  });
}

/** The size of Java's String.hashCode. */
export function hashCodeOfText(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
  return Math.abs(hash) | 0;
}

export function hashCodeOfBigint(value: number | bigint): number {
  return Number(BigInt.asIntN(32, BigInt(value) ^ (BigInt(value) >> 32n)));
}
