import type { ResetOption, SetOption } from '../syntax/tree/index.js';
import { findTimeZone, type TimeZone } from './time-zones.js';

/** The session options that decide what a window does. */
export interface Settings {
  readonly mode: 'streaming' | 'batch';
  readonly timeZone?: TimeZone;
  readonly earlyFire: boolean;
  readonly lateFire: boolean;
}

const FIELDS: ReadonlyMap<string, keyof Settings> = new Map([
  ['execution.runtime-mode', 'mode'],
  ['table.local-time-zone', 'timeZone'],
  // Confluent's name for it.
  ['sql.local-time-zone', 'timeZone'],
  ['table.exec.emit.early-fire.enabled', 'earlyFire'],
  ['table.exec.emit.late-fire.enabled', 'lateFire'],
]);

/** `initial` is what RESET goes back to. */
export function applyOption(current: Settings, statement: SetOption | ResetOption, initial: Settings): Settings {
  if (statement.key === undefined) return initial;
  const field = FIELDS.get(statement.key);
  if (!field) return current;
  if (statement.kind === 'reset') return { ...current, [field]: initial[field] };
  const value = statement.value.trim();
  if (field === 'timeZone') return { ...current, timeZone: findTimeZone(value) };
  // A placeholder might be true.
  if (field !== 'mode') return { ...current, [field]: value.toLowerCase() !== 'false' };
  const mode = value.toLowerCase();
  return mode === 'batch' || mode === 'streaming' ? { ...current, mode } : current;
}

export function settingsKey({ mode, timeZone, earlyFire, lateFire }: Settings): string {
  return `${mode} ${earlyFire} ${lateFire} ${timeZone?.name ?? ''}`;
}
