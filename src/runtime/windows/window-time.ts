import type { Zone } from '../values/index.js';

/** The start of the cell that holds `time`, on a grid of `size` that passes through `offset`. */
export function gridStart(time: number, size: number, offset: number): number {
  const remainder = (time - offset) % size;
  return time - (remainder < 0 ? remainder + size : remainder);
}

const HOUR_MS = 3_600_000;

/**
 * The watermark at which a window fires: its last millisecond. With a zone, windows are cut on its wall clock. Like
 * Flink, this takes the later instant in an hour that happens twice, and the end of an hour that is skipped.
 */
export function dueTime(end: number, zone: Zone | undefined): number {
  if (zone === undefined || end === Infinity) return end - 1;
  const instant = zone.toInstant(end - 1);
  const hourLater = zone.toInstant(end - 1 + HOUR_MS);
  if (instant === hourLater) return instant - (instant % HOUR_MS);
  return hourLater - instant > HOUR_MS ? instant + HOUR_MS : instant;
}
