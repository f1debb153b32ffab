import { isBefore } from '../../../analysis/flink-versions.js';
import { isWide, ticksOf } from '../../../analysis/types/families.js';
import { unsupported } from '../placing.js';
import type { Scalar } from '../scalar.js';
import type { CodeSite, Lowering } from './entry.js';

export const MILLIS_IN: ReadonlyMap<string, number> = new Map(
  Object.entries({ DAY: 86_400_000, HOUR: 3_600_000, MINUTE: 60_000, SECOND: 1000, MILLISECOND: 1 }),
);

const CALENDAR_UNITS = ['YEAR', 'QUARTER', 'MONTH', 'WEEK'];

export function lowerTimeRounding(call: Lowering, time: Scalar): Scalar {
  const [unit = ''] = call.words;
  const { kind } = time.type;
  const byCalendar = CALENDAR_UNITS.includes(unit);
  let known = byCalendar || MILLIS_IN.has(unit);
  if (kind === 'DATE') known = byCalendar || (unit === 'DAY' && call.name === 'FLOOR');
  if (kind === 'TIME') known = MILLIS_IN.has(unit) && unit !== 'DAY' && call.name === 'FLOOR';
  if (kind === 'TIMESTAMP_LTZ' && isBefore(call.flink, '2.0')) known = byCalendar || unit === 'DAY' || unit === 'HOUR';
  if (!known) unsupported(`${call.name} of a ${kind} to ${unit} is not supported`, 'CAST the value to TIMESTAMP(3)');
  return kind === 'DATE' && unit === 'DAY' ? time : call.returns();
}

export function timeRoundingCode(site: CodeSite, time: string): string {
  const { type, name, words } = site.call;
  const [unit = ''] = words;
  const direction = name === 'FLOOR' ? 'floor' : 'ceil';
  if (type.kind === 'DATE') return site.run(`${direction}Date`, time, `"${unit}"`);
  if (unit === 'MILLISECOND' && isWide(type)) {
    const whole = site.run(name === 'FLOOR' ? 'divideFloor' : 'divideCeiling', time, ticksOf(type));
    return site.run('multiplyExact', whole, ticksOf(type));
  }
  const step = MILLIS_IN.get(unit);
  const round = (wall: string): string =>
    step
      ? `(Math.${direction}(${wall} / ${step}) * ${step} + 0)`
      : `(${site.run(`${direction}Date`, site.run('truncatedDate', wall), `"${unit}"`)} * 86_400_000)`;
  const millis = isWide(type) && 'precision' in type ? site.run('millisOfTimestamp', time, type.precision) : time;
  let rounded = round(millis);
  if (type.kind === 'TIMESTAMP_LTZ' && site.call.timeZone !== 'UTC' && (step ?? Infinity) > 60_000) {
    // Flink goes back by the offset that it came with, even across a clock change.
    const [first, again] = site.reuse(millis, { kind: 'DOUBLE', nullable: false });
    rounded = `${round(`${site.zone()}.toWall(${first})`)} - ${site.zone()}.offsetAt(${again})`;
  }
  return isWide(type) ? site.run('multiplyExact', rounded, ticksOf(type)) : rounded;
}
