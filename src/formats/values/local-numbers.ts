import { Ambiguity, BadValue } from '../problems.js';
import type { Conventions, DecimalMark } from './conventions.js';

const ONE_MARK = /^([+-]?\d*)(?:([.,])(\d*))?([eE][+-]?\d+)?$/;
const GROUPED = /^([+-]?[1-9]\d{0,2}([.,'’ \u00A0\u202F])(?:\d{2,3}\2)*\d{3})(?:([.,])(\d+))?$/;
const MARKS = { '.': 'point', ',': 'comma' } as const;

/**
 * Rewrites a number such as 1.234,50 the way Java reads one. Text that is no number is given back as it is.
 * A file has one decimal mark, which its first unambiguous number settles.
 */
export function plainNumber(written: string, whole: boolean, conventions: Conventions): string {
  const text = written.startsWith('\u2212') ? `-${written.slice(1)}` : written;
  const single = ONE_MARK.exec(text);
  if (single && single[2] === undefined) return text;
  const grouped = GROUPED.exec(text);
  if (single) {
    const [, before = '', sign, after = '', exponent = ''] = single;
    const mark = MARKS[sign as '.' | ','];
    if (before.replace(/[+-]/, '') + after === '') return text;
    if (grouped && groupsThousands(mark, whole, conventions)) return before + after;
    settle(mark, conventions);
    return `${before}.${after}${exponent}`;
  }
  if (!grouped || grouped[2] === grouped[3]) return text;
  const [, digits = '', separator = '', sign, fraction] = grouped;
  if (sign) settle(MARKS[sign as '.' | ','], conventions);
  else if (separator === '.' || separator === ',') settle(separator === '.' ? 'comma' : 'point', conventions);
  return digits.replaceAll(separator, '') + (fraction ? `.${fraction}` : '');
}

/** For 1.234 and 1,234, which read both ways. */
function groupsThousands(mark: DecimalMark, whole: boolean, conventions: Conventions): boolean {
  const { settings, mayGroupWithPoints } = conventions;
  if (settings.decimalMark) return settings.decimalMark !== mark;
  if (!conventions.decimalMark) {
    if (mark === 'point' && !mayGroupWithPoints) return false;
    if (mark === 'comma' && whole && !mayGroupWithPoints) return true;
    conventions.lookAhead();
  }
  // Flink would read 1.234 as a fraction, so other numbers' commas are not reason enough to make it 1234.
  const contested = conventions.decimalMark === 'comma' && mark === 'point' && !whole;
  if (conventions.decimalMark && !contested) return conventions.decimalMark !== mark;
  throw new Ambiguity(
    `is ambiguous: its ${mark} may mark decimals or thousands; give --decimal-mark point or --decimal-mark comma`,
  );
}

function settle(mark: DecimalMark, conventions: Conventions): void {
  conventions.decimalMark ??= mark;
  if (conventions.decimalMark === mark) return;
  const source = conventions.settings.decimalMark ? '--decimal-mark says' : "the file's other numbers have";
  throw new BadValue(`has a decimal ${mark}, but ${source} a decimal ${conventions.decimalMark}`);
}
