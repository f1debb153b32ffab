import { plainReference } from '../src/analysis/bind/names.js';
import { isInEverySet } from '../src/analysis/grouping-sets.js';
import { BOUND_NAMES, type BoundRole } from '../src/analysis/windows.js';
import type { Expression } from '../src/syntax/tree/index.js';
import { keysOf } from '../src/syntax/walk.js';
import { streams, type Check } from './rule.js';

const detail = 'Flink runs this as a plain aggregate: it emits updates and keeps its state for ever.';

export const groupByBothBounds: Check = {
  id: 'group-by-both-bounds',
  check({ analysis, statement, report }) {
    if (!streams(statement)) return;
    const hasRole =
      (role: BoundRole) =>
      (key: Expression): boolean => {
        const bound = plainReference(key, analysis.references)?.column.facts.bound;
        return bound?.role === role && !bound.aggregated;
      };
    for (const {
      node: { groupBy },
      groupWindows,
    } of statement.selects) {
      if (!groupBy || groupWindows.length) continue;
      const keys = groupBy.elements.flatMap(keysOf);
      const [start, end] = [keys.find(hasRole('start')), keys.find(hasRole('end'))];
      const span = start ?? end;
      if (!span) continue;
      if (!start || !end) {
        const [has, lacks] = start ? [BOUND_NAMES.start, BOUND_NAMES.end] : [BOUND_NAMES.end, BOUND_NAMES.start];
        report('warning', {
          span,
          message: `GROUP BY has ${has} but not ${lacks}`,
          detail,
          fix: `add ${lacks} to GROUP BY`,
        });
      } else if (!isInEverySet(groupBy, hasRole('start')) || !isInEverySet(groupBy, hasRole('end'))) {
        const fix = 'list window_start and window_end on their own, before ROLLUP, CUBE or GROUPING SETS';
        report('warning', { span, message: 'some grouping sets lack window_start or window_end', detail, fix });
      }
    }
  },
};
