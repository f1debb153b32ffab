import { durationOf } from '../../src/analysis/durations.js';
import { isBefore } from '../../src/analysis/flink-versions.js';
import type { Settings } from '../../src/analysis/settings.js';
import type { TopN, Window } from '../../src/analysis/windows.js';
import { hasSubquery } from '../../src/syntax/walk.js';
import { endsWindowAggregate, outerFilters } from './filters.js';
import { judgeNeedlessGrouping } from './needless-grouping.js';
import type { Site } from './site.js';
import { check, GIVE_SCHEMA, KEEP, leave, PLAIN_AGGREGATE, type Verdict } from './verdict.js';

const PUSHED_ON_PROCESSING_TIME =
  'Flink pushes it below the aggregate. On processing time it then refuses the TVF form, or runs it as a plain aggregate that keeps its state for ever.';

/** Whether what stands above the window still does the same. Only the streaming planner treats a TVF's bounds specially. */
export function* judgeConsumers(site: Site, { mode }: Settings): Iterable<Verdict> {
  if (mode === 'batch') return;
  yield* judgeFilters(site);
  yield* judgeNeedlessGrouping(site);
  for (const use of site.window.uses) {
    if (use.kind === 'regroupOnOneBound') continue;
    const what = { topN: 'Top-N', regroup: 'aggregate', join: 'join' }[use.kind];
    const obstacle =
      use.kind === 'topN'
        ? topNObstacle(use.topN)
        : use.kind === 'join'
          ? joinObstacle(use.other, use.otherAggregated, site)
          : undefined;
    const becomes = `the ${what} on both of its bounds can become a window ${what}`;
    // From 1.20, an aggregate above a processing-time window stays a plain one.
    const refusesProcessingTime = use.kind !== 'regroup' || isBefore(site.context.flink, '1.20');
    if (site.window.kind === 'SESSION') yield leave(`${becomes}, which can give other rows over sessions`, undefined);
    else if (obstacle) yield leave(`${becomes}, which ${obstacle}`, undefined);
    else if (site.attribute === 'processing') {
      if (refusesProcessingTime) yield leave(`${becomes}, which Flink refuses on processing time`, undefined);
    } else if (!site.attribute && refusesProcessingTime)
      yield check(`${becomes}, which Flink refuses on processing time`, undefined, GIVE_SCHEMA);
    else
      yield {
        action: 'note',
        reason: becomes,
        detail: 'The final rows are the same. They come once, when the window closes, with no updates.',
      };
  }
}

function* judgeFilters(site: Site): Iterable<Verdict> {
  const { having, qualify } = site.select.node;
  const move = `${KEEP}, or move the condition into this SELECT's HAVING and compile again`;
  for (const { span, on, pins } of outerFilters(site)) {
    const filter = `the filter on line ${site.context.lineOf(span.start)}`;
    if (pins)
      yield leave(
        `${filter} can fix ${on === 'bound' ? 'a window bound' : 'a session key'} to one value`,
        PLAIN_AGGREGATE,
        move,
      );
    else if (site.attribute === 'processing')
      yield leave(`${filter} reads a ${on} of this processing-time window`, PUSHED_ON_PROCESSING_TIME, move);
    else if (!site.attribute)
      yield check(
        `${filter} reads a ${on} of the window, which is safe only on event time`,
        PUSHED_ON_PROCESSING_TIME,
        GIVE_SCHEMA,
      );
  }
  if (qualify && endsWindowAggregate(qualify.body, site))
    yield leave('its QUALIFY filters on a window bound or a key', PLAIN_AGGREGATE, move);
  if (having && hasSubquery(having.body) && endsWindowAggregate(having.body, site)) {
    yield leave('its HAVING has a subquery and filters on a window bound or a key', PLAIN_AGGREGATE);
  }
}

function topNObstacle({ call, variableEnd }: TopN): string | undefined {
  if (call.key !== 'ROW_NUMBER') return `Flink refuses with ${call.key}()`;
  return variableEnd ? 'Flink refuses unless N is a constant' : undefined;
}

function joinObstacle(other: Window, otherAggregated: boolean, { window, context }: Site): string | undefined {
  if (!otherAggregated) return "would drop the other side's late rows";
  if (other.time?.facts.attribute === 'processing') return 'Flink refuses on processing time';
  const shape = ({ kind, intervals, time }: Window): string =>
    [kind, time?.facts.clock, ...intervals.map(durationOf)].join();
  if (shape(window) === shape(other) || !isBefore(context.flink, '1.18')) return undefined;
  return `Flink ${context.flink} may refuse for two different windows`;
}
