import type iconvLite from 'iconv-lite';

type Iconv = Pick<typeof iconvLite, 'encode' | 'decode'>;

/** A file's text, and the way back to bytes in the file's own encoding. A byte-order mark stays in the text. */
export interface DecodedText {
  readonly text: string;
  encode(text: string): Uint8Array;
}

export class NotTextError extends Error {}

/**
 * Decodes a file so that `encode(text)` gives its bytes again. A legacy code page can only be guessed, but a
 * wrong guess loses nothing: it garbles only how a message quotes the text.
 */
export async function decode(bytes: Uint8Array): Promise<DecodedText> {
  return asUtf8(bytes) ?? asOtherEncoding(bytes, (await import('iconv-lite')).default);
}

/** As `decode`. `loadIconv` is called only for bytes that are not UTF-8. */
export function decodeSync(bytes: Uint8Array, loadIconv: () => Iconv): DecodedText {
  return asUtf8(bytes) ?? asOtherEncoding(bytes, loadIconv());
}

function asUtf8(bytes: Uint8Array): DecodedText | undefined {
  const hasNul = bytes.includes(0);
  if ((hasNul || bytes[0] === 0xff || bytes[0] === 0xfe) && wideEncoding(bytes)) return undefined;
  if (hasNul) throw new NotTextError('it holds NUL bytes, so it is not text');
  const text = decodeUtf8(bytes);
  return text === undefined ? undefined : { text, encode: (output) => new TextEncoder().encode(output) };
}

function asOtherEncoding(bytes: Uint8Array, iconv: Iconv): DecodedText {
  const wide = wideEncoding(bytes);
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  // Latin-1 comes last because it takes any bytes.
  const candidates = wide ? [wide] : [...(looksDoubleByte(bytes) ? DOUBLE_BYTE : []), 'windows-1252', 'latin1'];
  for (const encoding of candidates) {
    const encode = (output: string): Buffer => iconv.encode(output, encoding, { addBOM: false });
    const text = iconv.decode(buffer, encoding, { stripBOM: false });
    if (!encode(text).equals(buffer)) continue;
    if (text.includes('\0')) throw new NotTextError('it holds NUL characters, so it is not text');
    return { text, encode };
  }
  throw new NotTextError(`it starts like ${wide?.toUpperCase()}, but is cut short or damaged`);
}

const DOUBLE_BYTE = ['gbk', 'gb18030', 'shift_jis', 'big5'];

function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function wideEncoding(bytes: Uint8Array): string | undefined {
  const [a, b, c, d] = bytes;
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? 'utf-32le' : 'utf-16le';
  if (a === 0xfe && b === 0xff) return 'utf-16be';
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return 'utf-32be';
  // With no mark: SQL is mostly ASCII, whose high byte in UTF-16 is zero.
  const sample = bytes.subarray(0, 4096);
  let evenZeros = 0;
  let oddZeros = 0;
  sample.forEach((byte, index) => {
    if (byte === 0 && index % 2 === 0) evenZeros++;
    else if (byte === 0) oddZeros++;
  });
  if (Math.max(evenZeros, oddZeros) <= sample.length / 16) return undefined;
  if (oddZeros > evenZeros * 4) return 'utf-16le';
  return evenZeros > oddZeros * 4 ? 'utf-16be' : undefined;
}

/**
 * The guess matters for one byte: a GBK character can end in 0x60, the back quote, while in Windows-1252 that byte
 * closes a name such as `café`. Chinese text has its high bytes in runs; Western text has them alone.
 */
function looksDoubleByte(bytes: Uint8Array): boolean {
  let paired = 0;
  let alone = 0;
  for (let index = 0; index < bytes.length; index++) {
    if ((bytes[index] ?? 0) < 0x80) continue;
    if ((bytes[index + 1] ?? 0) < 0x80) alone++;
    else {
      paired++;
      index++;
    }
  }
  return paired >= alone;
}
