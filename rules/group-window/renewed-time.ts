import { newColumn, type Column } from '../../src/analysis/columns.js';
import { likelyAttribute, type Window } from '../../src/analysis/windows.js';

/**
 * Whether a window is over processing time that a join or an aggregation has made a plain timestamp. The group window
 * still goes by the clock and never reads the column, so a new `PROCTIME()` after that step gives a TVF the same windows.
 */
export function needsNewProctime({ form, time }: Window): boolean {
  if (form === 'tvf' || !time?.facts.loss) return false;
  const columns = new Set<Column>([time]);
  for (const { facts, origin, sources } of columns) {
    if (facts.attribute === 'processing') continue;
    if (!facts.loss || origin || !sources.length) return false;
    for (const source of sources) columns.add(source);
  }
  return true;
}

/** With no DDL, a name such as `proctime` is enough to keep quiet on, though not to rewrite on. */
export function mayNeedNewProctime(window: Window): boolean {
  const { form, time } = window;
  if (form === 'tvf' || !time?.facts.loss || time.facts.clock || time.origin) return needsNewProctime(window);
  return likelyAttribute({ ...window, time: newColumn(time.name) }) === 'processing';
}
