import { isBefore } from '../../../analysis/flink-versions.js';
import { DATE, DAY_INTERVAL, isTimestamp, isWide, MONTH_INTERVAL } from '../../../analysis/types/families.js';
import { MONTHS_IN } from '../../../analysis/types/literals.js';
import type { SqlType } from '../../../analysis/types/sql-type.js';
import { unsupported } from '../placing.js';
import { literalOf, type Scalar } from '../scalar.js';
import type { CodeSite, Lowering, SqlFunction } from './entry.js';
import { MILLIS_IN } from './time-rounding.js';

const DATE_FIELDS: ReadonlyMap<string, (site: CodeSite, date: string) => string> = new Map(
  Object.entries<(site: CodeSite, date: string) => string>({
    MILLENNIUM: (site, date) => `Math.ceil(${site.run('yearOfDate', date)} / 1000)`,
    CENTURY: (site, date) => `Math.ceil(${site.run('yearOfDate', date)} / 100)`,
    DECADE: (site, date) => `Math.floor(${site.run('yearOfDate', date)} / 10)`,
    YEAR: (site, date) => site.run('yearOfDate', date),
    ISOYEAR: (site, date) => site.run('isoYearOfDate', date),
    QUARTER: (site, date) => `Math.ceil(${site.run('monthOfDate', date)} / 3)`,
    MONTH: (site, date) => site.run('monthOfDate', date),
    WEEK: (site, date) => site.run('isoWeekOfDate', date),
    DAY: (site, date) => site.run('dayOfMonth', date),
    DOY: (site, date) => site.run('dayOfYear', date),
    DOW: (site, date) => `(${site.run('isoDayOfWeek', date)} % 7) + 1`,
    ISODOW: (site, date) => site.run('isoDayOfWeek', date),
  }),
);

/** The length of the next larger unit. */
const CYCLES: ReadonlyMap<string, number> = new Map(
  Object.entries({ HOUR: 86_400_000, MINUTE: 3_600_000, SECOND: 60_000, MILLISECOND: 1000 }),
);

const SHORTHANDS: Readonly<Record<string, string>> = { DAYOFMONTH: 'DAY', DAYOFWEEK: 'DOW', DAYOFYEAR: 'DOY' };

function lowerExtract(call: Lowering, unit: string, time: Scalar): Scalar {
  const { kind } = time.type;
  const ofDate = DATE_FIELDS.has(unit) || unit === 'EPOCH';
  if (!(ofDate && kind !== 'TIME') && !CYCLES.has(unit)) {
    unsupported(`Extracting ${unit} from a ${kind} is not supported`);
  }
  return call.returns([time], call.name === 'EXTRACT' ? [unit] : []);
}

function extractCode(site: CodeSite, unit: string, time: string): string {
  const type = site.typeAt(0);
  const wall = site.wallMillis(time, type);
  const field = DATE_FIELDS.get(unit);
  if (field) return field(site, type.kind === 'DATE' ? time : site.run('truncatedDate', wall));
  if (unit === 'EPOCH') return `Math.trunc(${wall} / 1000) + 0`;
  return site.run('clockField', wall, MILLIS_IN.get(unit) ?? 1, CYCLES.get(unit) ?? 1);
}

/** One of the unit, as an interval. */
function unitOf(call: Lowering): { amount: number; type: SqlType } {
  const unit = (call.words[0] ?? call.refuse()).replace(/^SQL_TSI_/, '');
  const months = MONTHS_IN.get(unit);
  if (months) return { amount: months, type: MONTH_INTERVAL };
  const millis = unit === 'WEEK' ? 7 * 86_400_000 : MILLIS_IN.get(unit);
  if (!millis || (millis === 1 && (call.name !== 'TIMESTAMPADD' || isBefore(call.flink, '2.0'))))
    return unsupported(`${call.name} in ${unit} is not supported`, 'use SECOND or a larger unit');
  return { amount: millis, type: DAY_INTERVAL };
}

export const TIME_FIELDS: readonly SqlFunction[] = [
  {
    names: ['EXTRACT'],
    usage: 'EXTRACT(unit FROM time)',
    doc: `${[...DATE_FIELDS.keys(), ...CYCLES.keys()].join(', ')} or EPOCH, as a BIGINT. Sunday is DOW 1 and ISODOW 7. EPOCH counts on the wall clock.`,
    examples: [
      ...[...DATE_FIELDS.keys(), ...CYCLES.keys(), 'EPOCH'].map((unit) => `EXTRACT(${unit} FROM ts)`),
      'EXTRACT(HOUR FROM ltz)',
      'EXTRACT(DAY FROM ltz)',
      'EXTRACT(EPOCH FROM ltz)',
      'EXTRACT(SECOND FROM ts6)',
      'EXTRACT(WEEK FROM dt)',
      'EXTRACT(HOUR FROM dt)',
      'EXTRACT(EPOCH FROM dt)',
      'EXTRACT(MINUTE FROM tm)',
    ],
    takes: 'datetime',
    lower: (call, time) => lowerExtract(call, call.words[0] ?? call.refuse(), time),
    code: (site, time) => extractCode(site, site.call.words[0] ?? '', time),
  },
  {
    names: ['YEAR', 'QUARTER', 'MONTH', 'WEEK', 'DAYOFYEAR', 'DAYOFMONTH', 'DAYOFWEEK', 'HOUR', 'MINUTE', 'SECOND'],
    usage:
      'YEAR(t), QUARTER(t), MONTH(t), WEEK(t), DAYOFYEAR(t), DAYOFMONTH(t), DAYOFWEEK(t), HOUR(t), MINUTE(t), SECOND(t)',
    doc: 'Short for EXTRACT.',
    examples: [
      ...['YEAR', 'QUARTER', 'MONTH', 'WEEK', 'DAYOFYEAR', 'DAYOFMONTH', 'DAYOFWEEK'].map((name) => `${name}(dt)`),
      'HOUR(ltz)',
      'MINUTE(ts)',
      'SECOND(tm)',
    ],
    takes: 'datetime',
    lower: (call, time) => lowerExtract(call, SHORTHANDS[call.name] ?? call.name, time),
    code: (site, time) => extractCode(site, SHORTHANDS[site.call.name] ?? site.call.name, time),
  },
  {
    names: ['TIMESTAMPADD'],
    usage: 'TIMESTAMPADD(unit, count, time)',
    doc: 'The unit is from YEAR to SECOND. A DATE becomes a TIMESTAMP for units below a day.',
    examples: [
      'TIMESTAMPADD(MINUTE, ti, ts)',
      'TIMESTAMPADD(MONTH, ti, ts6)',
      'TIMESTAMPADD(WEEK, 1, dt)',
      'TIMESTAMPADD(HOUR, 8, dt)',
      'TIMESTAMPADD(DAY, -1, ltz)',
      'TIMESTAMPADD(QUARTER, 1, dt)',
    ],
    takes: 'integer datetime',
    lower(call, count, time) {
      const { amount, type } = unitOf(call);
      return call.apply('+', call.cast(time, call.type), call.apply('*', count, literalOf(amount, type)));
    },
  },
  {
    names: ['TIMESTAMPDIFF'],
    usage: 'TIMESTAMPDIFF(unit, from, to)',
    doc: 'Whole units from YEAR to SECOND, as an INT.',
    examples: [
      'TIMESTAMPDIFF(SECOND, ts, ts6)',
      'TIMESTAMPDIFF(DAY, dt, ts)',
      'TIMESTAMPDIFF(WEEK, ts, dt)',
      'TIMESTAMPDIFF(MONTH, ts, ts6)',
      "TIMESTAMPDIFF(YEAR, dt, DATE '2025-02-28')",
      "TIMESTAMPDIFF(HOUR, ltz, ltz + INTERVAL '1' MONTH)",
    ],
    takes: 'timestamp|date timestamp|date',
    lower(call, from, to) {
      const { amount, type } = unitOf(call);
      return call.returns([from, to, literalOf(amount, type)], []);
    },
    code(site, from, to, unit) {
      const [start, end] = [from, to].map((time, index) => {
        const type = site.typeAt(index);
        if (!isTimestamp(type)) return site.wallMillis(time, DATE);
        return isWide(type) ? site.run('millisOfTimestamp', time, type.precision) : time;
      });
      const inMonths = site.typeAt(2).kind === 'MONTH_INTERVAL';
      return `(${inMonths ? site.run('monthsBetween', `${start}, ${end}`) : `(${end} - ${start})`} / ${unit}) | 0`;
    },
  },
];
