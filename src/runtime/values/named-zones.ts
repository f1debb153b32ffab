import { RowError } from '../row-error.js';
import { Zone } from './zone.js';

const NAMED_ZONES = new Map<string, Zone>();

/** For a name that comes with a row. Java takes one that it does not know for UTC, which hides a wrong time. */
export function zoneNamed(name: string): Zone {
  const known = NAMED_ZONES.get(name);
  if (known) return known;
  try {
    if (!/^(UTC|GMT([+-]\d\d?(:?\d\d)?)?|[A-Z]\w+(\/[A-Z][\w+-]+)+)$/.test(name)) throw new RangeError(name);
    const zone = new Zone(name);
    NAMED_ZONES.set(name, zone);
    return zone;
  } catch (cause) {
    throw new RowError(`the time zone ${JSON.stringify(name)} is not known`, { cause });
  }
}
