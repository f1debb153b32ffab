import { durationOf } from '../src/analysis/durations.js';
import { isBefore } from '../src/analysis/flink-versions.js';
import { streams, type Check } from './rule.js';

export const windowOffset: Check = {
  id: 'window-offset',
  check({ statement, flink, report }) {
    if (!isBefore(flink, '2.3') || !streams(statement)) return;
    for (const { offset, time, uses } of statement.tvfs) {
      if (!offset || durationOf(offset) === 0 || time?.facts.attribute === 'processing' || !uses.length) continue;
      report('warning', {
        span: offset,
        message: `a window offset makes Flink ${flink} lose rows`,
        detail: 'Before 2.3.0, a window with an offset can fire before its buffered rows are counted (FLINK-36664).',
        fix: 'run it on Flink 2.3 or later, or shift the time column in its table and drop the offset',
      });
    }
  },
};
