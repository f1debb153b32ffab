import { plainReference } from '../../src/analysis/bind/names.js';
import { HOUR } from '../../src/analysis/durations.js';
import { isBefore } from '../../src/analysis/flink-versions.js';
import type { Settings } from '../../src/analysis/settings.js';
import { losesRows } from '../../src/analysis/time-zones.js';
import { sliceOf } from '../../src/analysis/windows.js';
import { hasSubquery } from '../../src/syntax/walk.js';
import { LOST_ROWS } from '../window-time-zone.js';
import { lossOfInheritedTime } from './inherited-time.js';
import { needsNewProctime } from './renewed-time.js';
import type { Site } from './site.js';
import { check, GIVE_SCHEMA, KEEP, leave, type Verdict } from './verdict.js';

const GIVE_ZONE = "give the job's zone with --time-zone or SET 'table.local-time-zone'";

/** Whether a TVF takes the window's time column, and cuts it alike. */
export function judgeTime(site: Site, settings: Settings): Iterable<Verdict> {
  return settings.mode === 'batch' ? judgeBatchTime(site) : judgeStreamingTime(site, settings);
}

function* judgeStreamingTime(site: Site, settings: Settings): Iterable<Verdict> {
  const { window, time, attribute, auxiliaries, context } = site;
  const name = context.layout.flat(time);
  const loss = window.time?.facts.loss ?? lossOfInheritedTime(site);
  const isColumn = plainReference(time, context.analysis.references) !== undefined;
  if (needsNewProctime(window)) {
    const where = site.select.node.where?.body;
    if (where && hasSubquery(where) && isBefore(context.flink, '1.19'))
      yield leave(
        `the subquery in its WHERE can give updates, which a TVF aggregate refuses on Flink ${context.flink}`,
        undefined,
        'upgrade to Flink 1.19 or later, and pass --flink',
      );
  } else if (loss && isColumn) {
    const ifUnknown = window.time?.facts.clock ? '' : `. If it is processing time, ${GIVE_SCHEMA}`;
    yield leave(
      `${name} is no longer a time attribute after ${loss.cause} (line ${context.lineOf(loss.span.start)})`,
      'A window TVF refuses such a column. The group window may take it, but its rows can then come after the watermark and be dropped.',
      `${KEEP}, or window the rows before that step${ifUnknown}`,
    );
  } else if (loss) {
    const fix = 'declare it as a computed column with a WATERMARK, or pass --mode batch if this is a batch job';
    yield leave(
      `${name} is an expression or a nested field, not a time attribute`,
      'A streaming window needs a column with a WATERMARK, or PROCTIME().',
      fix,
    );
  } else if (attribute === 'none') {
    yield check(
      `${name} is not a time attribute`,
      'In streaming mode Flink refuses both forms.',
      `declare WATERMARK FOR ${name}, or pass --mode batch`,
    );
  }

  const proctimeCall = auxiliaries.find(({ property }) => property === 'PROCTIME')?.call;
  if (proctimeCall && attribute !== 'processing') {
    const reason = `${proctimeCall.key} has no equal in a TVF on event time${attribute ? '' : `, and ${name} is not known to be processing time`}`;
    yield leave(
      reason,
      'On event time Flink types it as a rowtime, unlike PROCTIME().',
      attribute ? 'select PROCTIME() in an outer query' : GIVE_SCHEMA,
    );
  }
  if (window.kind !== 'SESSION' && attribute !== 'processing') yield* judgeZone(site, settings);
}

function* judgeZone({ window, time, context }: Site, { timeZone }: Settings): Iterable<Verdict> {
  const clock = window.time?.facts.clock;
  if (clock === 'wall') return;
  const slice = sliceOf(window);
  const loses = losesRows(slice, timeZone);
  const name = context.layout.flat(time);
  if (loses === false) {
    if (clock !== 'instant' || window.kind !== 'HOP' || !timeZone?.hasDaylightSaving || (slice ?? 0) >= HOUR) return;
    const detail =
      'Windows that end in the skipped hour all fire at one instant, and the group window can then leave out rows that the TVF counts.';
    yield check(
      `its results can differ on the night when the clocks of ${timeZone.name} go forward`,
      detail,
      'expect that difference when you compare the two',
    );
  } else if (!clock) {
    const where = timeZone ? `in the time zone ${timeZone.name}` : 'in some time zones';
    const fix = `${GIVE_SCHEMA}${timeZone ? '' : `, or ${GIVE_ZONE}`}`;
    yield check(`if ${name} is a TIMESTAMP_LTZ, the TVF aggregate can lose rows ${where}`, LOST_ROWS, fix);
  } else if (timeZone) {
    const reason = `the TVF aggregate ${loses ? 'loses' : 'can lose'} rows in the time zone ${timeZone.name}`;
    yield leave(reason, LOST_ROWS, `${KEEP}, or window on a TIMESTAMP(3) column that holds the local time`);
  } else
    yield leave(
      `${name} is a TIMESTAMP_LTZ, and the TVF aggregate loses rows in some time zones`,
      LOST_ROWS,
      GIVE_ZONE,
    );
}

function* judgeBatchTime({ window, auxiliaries, time, context }: Site): Iterable<Verdict> {
  const call = auxiliaries.find(({ role }) => role === 'time')?.call;
  if (!call) return;
  const type = window.time?.facts.declared;
  const detail = 'In batch mode the two agree only over a TIMESTAMP with at least three digits of precision.';
  if (type?.kind !== 'scalar')
    yield check(
      `window_time may differ from ${call.key}: the type of ${context.layout.flat(time)} is not known`,
      detail,
      GIVE_SCHEMA,
    );
  else if (type.name !== 'TIMESTAMP' || (type.parameters[0] ?? 6) < 3)
    yield leave(`window_time would differ from ${call.key}`, detail);
}
