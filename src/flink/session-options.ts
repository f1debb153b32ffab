import type { Settings } from '../analysis/settings.js';
import { ZONE_OPTION } from './client/session.js';

export const MODE_OPTION = 'execution.runtime-mode';

/** The options of a session that starts with these settings. */
export function sessionOptionsOf({ mode, timeZone }: Settings): Record<string, string> {
  return { [MODE_OPTION]: mode, ...(timeZone && { [ZONE_OPTION]: timeZone.name }) };
}
