import { validateHeaderName, validateHeaderValue } from 'node:http';
import { LOCAL_RELEASES } from '../../flink/local/local-flink.js';
import { CommandError } from '../exit.js';
import type { ScriptFlags } from '../script-flags.js';
import { DEFAULT_TIMEOUT_SECONDS, type GatewayFlags } from './flags.js';

export type Target = { readonly timeoutMs: number } & (
  | { readonly kind: 'local'; readonly release: string }
  | { readonly kind: 'remote'; readonly url: URL; readonly headers: Readonly<Record<string, string>> }
);

const MOST_TIMEOUT_SECONDS = 86_400;

/** Undefined if no gateway is named. No message repeats an address or a header, since either may hold a secret. */
export function targetOf(flags: GatewayFlags & ScriptFlags, environment = process.env): Target | undefined {
  const seconds = Number(flags.timeout ?? DEFAULT_TIMEOUT_SECONDS);
  if (!(seconds >= 0.001 && seconds <= MOST_TIMEOUT_SECONDS))
    throw new CommandError(`--timeout takes a number of seconds, above 0 and up to ${MOST_TIMEOUT_SECONDS}`);
  const timeoutMs = Math.round(seconds * 1000);
  const address = (flags.gateway ?? (environment.WSQLC_GATEWAY || undefined))?.trim();
  if (address === undefined) return undefined;
  if (address === 'local') return { kind: 'local', release: releaseOf(flags.flink ?? '1.20'), timeoutMs };
  const url = URL.canParse(address) ? new URL(address) : undefined;
  const source = flags.gateway === undefined ? 'WSQLC_GATEWAY' : '--gateway';
  if (!url || !/^https?:$/.test(url.protocol) || url.search) {
    throw new CommandError(`${source} must be "local", or a URL that starts with http:// or https:// and has no query`);
  }
  // What was meant as the user would be taken for the host, and the rest of the password printed as the path.
  if (/@/.test(url.pathname + url.hash))
    throw new CommandError(`${source} has an @ after its host; in a password, write / as %2F and # as %23`);
  // The API's version is not the user's to choose, but its docs show it in every address.
  url.pathname = url.pathname.replace(/\/v\d\/*$/, '');
  const lines = (environment.WSQLC_GATEWAY_HEADERS ?? '').split(/\r?\n/).filter((line) => line.trim());
  const headers = [
    ...headersOf(lines, 'WSQLC_GATEWAY_HEADERS'),
    ...headersOf(flags['gateway-header'] ?? [], '--gateway-header'),
  ];
  return { kind: 'remote', url, headers: Object.fromEntries(headers), timeoutMs };
}

function headersOf(lines: readonly string[], source: string): [name: string, value: string][] {
  return lines.map((line, index) => {
    const colon = line.indexOf(':');
    const [name, value] = [line.slice(0, Math.max(0, colon)).trim(), line.slice(colon + 1).trim()];
    if (!isHeader(name, value))
      throw new CommandError(`${source}: header ${index + 1} is not of the form "Name: value"`);
    return [name.toLowerCase(), value];
  });
}

function isHeader(name: string, value: string): boolean {
  try {
    validateHeaderName(name);
    validateHeaderValue(name, value);
    return value !== '';
  } catch {
    return false;
  }
}

function releaseOf(version: string): string {
  const release = /^\d+\.\d+\.\d+$/.test(version) ? version : LOCAL_RELEASES[version];
  if (release !== undefined) return release;
  const known = Object.keys(LOCAL_RELEASES).join(', ');
  throw new CommandError(`--gateway local takes --flink ${known}, or a whole release such as ${version}.0`);
}
