import { bytesToText, trimControls } from './casts.js';

/** java.net.URL knows only these protocols. Unlike the platform's URL, it changes nothing but the protocol's case. */
const JAVA_URL = /^(https?|ftp|file):(?:\/\/(?!\/\/)([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is;

/** NULL if the text is no URL, or lacks that part. */
export function partOfUrl(text: string, part: string): string | null {
  const [, protocol, authority, path = '', query, fragment] = JAVA_URL.exec(trimControls(text)) ?? [];
  const server = /^(?:([^@]*)@)?(\[[\da-f:.]+\]|[^:@[]*)(?::\d*)?$/i.exec(authority ?? '');
  if (protocol === undefined || !server) return null;
  const parts = new Map([
    ['PROTOCOL', protocol.toLowerCase()],
    ['AUTHORITY', authority],
    ['USERINFO', server[1]],
    ['HOST', server[2]],
    ['PATH', path],
    ['QUERY', query],
    ['FILE', query === undefined ? path : `${path}?${query}`],
    ['REF', fragment],
  ]);
  return parts.get(part) ?? null;
}

/** The first value of the key, as it is written. */
export function parameterOfUrl(text: string, part: string, key: string): string | null {
  const pairs = (part === 'QUERY' ? partOfUrl(text, part) : null)?.split('&');
  return pairs?.find((pair) => pair.startsWith(`${key}=`))?.slice(key.length + 1) ?? null;
}

/** As an HTML form sends it. */
export function encodeFormText(text: string): string {
  const escaped = (mark: string): string => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text.replace(/\p{Cs}/gu, '?'))
    .replace(/[!'()~]/g, escaped)
    .replaceAll('%20', '+');
}

export function decodeFormText(text: string): string | null {
  if (/%(?![\da-f]{2})/i.test(text)) return null;
  return text
    .replaceAll('+', ' ')
    .replace(/(?:%[\da-f]{2})+/gi, (run) =>
      bytesToText(Uint8Array.from(run.slice(1).split('%'), (digits) => parseInt(digits, 16))),
    );
}
