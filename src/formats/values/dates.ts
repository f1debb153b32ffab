import { validDate } from '../../runtime/values/time-text.js';
import { Ambiguity, BadValue } from '../problems.js';
import type { Conventions } from './conventions.js';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');

const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?=T|$)/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)/;
const DAY_AND_NAME = /^(?:[a-z]{3,9}, )?(?<day>\d\d?)[ -](?<month>[a-z]{3,9})\.?[ -](?<year>\d{4})(?!\d)/i;
const NAME_AND_DAY = /^(?:[a-z]{3,9}, )?(?<month>[a-z]{3,9})\.? (?<day>\d\d?),? (?<year>\d{4})(?!\d)/i;

export interface LeadingDate {
  readonly days: number;
  readonly rest: string;
}

/** The date that starts the text, if one does. */
export function leadingDate(text: string, column: string, conventions: Conventions): LeadingDate | undefined {
  const dated = (match: RegExpExecArray, ...[year, month, day]: (string | number | undefined)[]): LeadingDate => {
    const days = validDate(Number(year), Number(month), Number(day));
    if (days === undefined) throw new BadValue('names a day that the calendar lacks');
    return { days, rest: text.slice(match[0].length) };
  };
  let match = YEAR_FIRST.exec(text);
  if (match) return dated(match, match[1], match[3], match[4]);
  match = COMPACT.exec(text);
  if (match) return dated(match, match[1], match[2], match[3]);
  match = YEAR_LAST.exec(text);
  if (match) {
    const [, first, separator, second, year = ''] = match;
    const fullYear = year.length === 2 ? yearOfTwoDigits(Number(year), conventions) : year;
    // No country puts the month first between points.
    const dotted = separator === '.' && !conventions.settings.dateOrder;
    if (dotted || first === second) return dated(match, fullYear, second, first);
    const dayFirst = isDayFirst(Number(first), Number(second), conventions);
    if (!conventions.settings.dateOrder) {
      const order = dayFirst ? 'day' : 'month';
      conventions.warn(column, text, `is read with the ${order} first, since a date in the file allows no other order`);
    }
    return dayFirst ? dated(match, fullYear, second, first) : dated(match, fullYear, first, second);
  }
  match = DAY_AND_NAME.exec(text) ?? NAME_AND_DAY.exec(text);
  const { year, month = '', day } = match?.groups ?? {};
  const monthNumber = MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1;
  return match && monthNumber > 0 ? dated(match, year, monthNumber, day) : undefined;
}

/** As POSIX has it. Without the flag, 24/03/01 might also start with its year. */
function yearOfTwoDigits(year: number, { settings }: Conventions): number {
  if (settings.dateOrder) return year + (year < 69 ? 2000 : 1900);
  throw new Ambiguity('is ambiguous: its year has two digits; give --date-order dmy or --date-order mdy');
}

function isDayFirst(first: number, second: number, conventions: Conventions): boolean {
  if (first > 12 && second > 12) throw new BadValue('names a day that the calendar lacks');
  if (first > 12 || second > 12) {
    const order = first > 12 ? 'dmy' : 'mdy';
    conventions.dateOrder ??= order;
    if (conventions.dateOrder !== order)
      throw new BadValue(`is not in the order ${conventions.dateOrder}, which holds for this file`);
  }
  if (!conventions.dateOrder) conventions.lookAhead();
  if (conventions.dateOrder) return conventions.dateOrder === 'dmy';
  throw new Ambiguity('is ambiguous: the day or the month may come first; give --date-order dmy or --date-order mdy');
}
