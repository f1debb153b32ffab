import type { Argv } from 'yargs';
import { REPEATED, SINGLE } from '../script-flags.js';

export interface GatewayFlags {
  readonly gateway?: string;
  readonly 'gateway-header'?: readonly string[];
  readonly timeout?: string;
}

export const DEFAULT_TIMEOUT_SECONDS = 30;

export const GATEWAY_DEFAULTS = { flink: "the gateway's, else 1.20", mode: "the gateway's", zone: "the gateway's" };

export function withGatewayFlags<Earlier>(command: Argv<Earlier>): Argv<Earlier & GatewayFlags> {
  return command
    .option('gateway', {
      ...SINGLE,
      describe: 'The URL of a Flink SQL Gateway, or "local" to start one (needs Java and Maven)',
      defaultDescription: '$WSQLC_GATEWAY',
    })
    .option('gateway-header', {
      ...REPEATED,
      describe: '"Name: value", sent with each request; may be repeated',
      defaultDescription: '$WSQLC_GATEWAY_HEADERS, one a line',
    })
    .option('timeout', {
      ...SINGLE,
      describe: 'Seconds to wait for each answer of the gateway',
      defaultDescription: String(DEFAULT_TIMEOUT_SECONDS),
    })
    .group(['gateway', 'gateway-header', 'timeout'], 'The gateway:');
}
