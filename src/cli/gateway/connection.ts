import { findFlinkVersion, FLINK_VERSIONS } from '../../analysis/flink-versions.js';
import { applyOption } from '../../analysis/settings.js';
import { GatewayError } from '../../flink/client/errors.js';
import { Gateway } from '../../flink/client/gateway.js';
import { ZONE_OPTION } from '../../flink/client/session.js';
import { startLocalFlink, type LocalOptions } from '../../flink/local/local-flink.js';
import { MODE_OPTION } from '../../flink/session-options.js';
import type { ResolvedOptions } from '../../compiler/options.js';
import { CommandError } from '../exit.js';
import { printable } from '../printable.js';
import type { ScriptFlags } from '../script-flags.js';
import type { Setup } from '../script-input.js';
import type { Target } from './target.js';

export function tell(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

/** Connects, after starting a local Flink if that is the target, and stops what it started. */
export async function withGateway<Result>(
  target: Target,
  options: LocalOptions,
  work: (gateway: Gateway) => Promise<Result>,
): Promise<Result> {
  const { signal } = options;
  try {
    if (target.kind === 'remote') {
      const gateway = await Gateway.connect({ ...target, signal });
      return await work(gateway).finally(() => {
        if (gateway.abandonedSessions)
          tell(
            'warning: the session could not be closed; if the gateway still runs, it does so when it finds the session idle',
          );
      });
    }
    tell(`note: starting Flink ${target.release} on this machine`);
    const onDownload = (folder: string): void => tell(`note: fetching its jars with Maven into ${folder}`);
    const flink = await startLocalFlink(target.release, { ...options, onDownload });
    try {
      return await work(await Gateway.connect({ url: new URL(flink.url), timeoutMs: target.timeoutMs, signal }));
    } finally {
      await flink.stop();
    }
  } catch (error) {
    throw error instanceof GatewayError ? new CommandError(error.message) : error;
  }
}

/** The flags, with what the configuration file says where they are silent. */
export function givenIn<Flags extends ScriptFlags>(flags: Flags, { flink, mode, options }: Setup): Flags {
  return { ...flags, flink, mode, 'time-zone': options.settings.timeZone?.name };
}

/** The options of a new session that the flags give. The gateway's own configuration gives the rest. */
export function sessionFlagsOf(flags: ScriptFlags): Record<string, string> {
  const { mode, 'time-zone': timeZone } = flags;
  return { ...(mode && { [MODE_OPTION]: mode }), ...(timeZone && { [ZONE_OPTION]: timeZone }) };
}

/** A rewrite must be judged for the Flink that will run it, and under the options that its sessions start with. */
export function asOnGateway(
  options: ResolvedOptions,
  flags: ScriptFlags,
  { flinkVersion }: Gateway,
  sessionOptions: ReadonlyMap<string, string>,
): ResolvedOptions {
  const [minor = '', major] = /^(\d+)\.\d+/.exec(flinkVersion) ?? [];
  const running = findFlinkVersion(minor);
  const newest = Number(major) >= 2 ? FLINK_VERSIONS.at(-1) : undefined;
  const flink = (flags.flink === undefined && (running ?? newest)) || options.flink;
  if (flink !== running)
    tell(`warning: the gateway runs Flink ${flinkVersion}, and the script is compiled for ${flink}`);
  const settings = [...sessionOptions].reduce(
    (current, [key, value]) =>
      applyOption(current, { kind: 'set', start: 0, end: 0, key, value: String(value) }, current),
    options.settings,
  );
  return { ...options, flink, settings };
}
