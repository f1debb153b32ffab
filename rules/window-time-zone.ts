import { losesRows } from '../src/analysis/time-zones.js';
import { sliceOf } from '../src/analysis/windows.js';
import type { Check } from './rule.js';

export const LOST_ROWS =
  "Over TIMESTAMP_LTZ, in a zone with no daylight saving, a TVF aggregate loses rows unless its size or slide divides the zone's offset (FLINK-38075).";

export const windowTimeZone: Check = {
  id: 'window-time-zone',
  check({ statement, report }) {
    for (const tvf of statement.tvfs) {
      const { clock, attribute } = tvf.time?.facts ?? {};
      if (
        tvf.kind === 'SESSION' ||
        clock !== 'instant' ||
        attribute !== 'event' ||
        !tvf.uses.some(({ kind }) => kind === 'regroup')
      )
        continue;
      const zone = statement.settings.find(
        ({ mode, timeZone }) => mode === 'streaming' && losesRows(sliceOf(tvf), timeZone),
      )?.timeZone;
      if (!zone) continue;
      report('warning', {
        span: tvf.call,
        message: `this window aggregate loses rows in the time zone ${zone.name}`,
        detail: LOST_ROWS,
        fix: 'window on a TIMESTAMP(3) column that holds the local time, or use a group window',
      });
    }
  },
};
