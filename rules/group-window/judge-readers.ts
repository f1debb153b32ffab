import { asAuxiliary } from '../../src/analysis/windows.js';
import type { Expression } from '../../src/syntax/tree/index.js';
import { withoutParentheses } from '../../src/syntax/walk.js';
import { holdsEveryKey } from '../engine/held-keys.js';
import { streams } from '../engine/rule.js';
import { canBeSealed, mayHaveReaders } from './seals.js';
import type { Site } from './site.js';
import { KEEP, leave, type Verdict } from './verdict.js';

/** What the steps above need and a seal cannot give: a time attribute, a unique key, a value that IF does not take. */
export function* judgeReaders(site: Site, sealed: ReadonlySet<Expression>, dropsDistinct: boolean): Iterable<Verdict> {
  const { select, window, context } = site;
  if (!mayHaveReaders(site)) return;
  const { reach, groupings, windowSteps } = context.readers();
  const ordered = [...select.outputs.values()].map((column) => reach.order.get(column)).find((step) => step);
  if (ordered && (site.keys.size || context.statement.settings.some(({ mode }) => mode === 'batch')))
    yield leave(
      `the aggregate on line ${context.lineOf(ordered.start)} would see its rows in another order`,
      'The two forms give the groups of a window in different orders.',
    );
  if (!streams(context.statement)) return;
  let sealsResult = false;
  for (const [{ expression }, column] of select.outputs) {
    if (sealed.size) site.matcher.walk(expression, (node) => void (sealsResult ||= sealed.has(node)));
    const node = withoutParentheses(expression);
    const filter = reach.filter.get(column);
    if (filter && sealed.has(node) && asAuxiliary(node)?.role === 'time' && reach.attribute.has(column))
      yield leave(
        `line ${context.lineOf(filter.start)} tests ${column.name}, which must also stay a time attribute`,
        'Flink would push the test below the TVF aggregate, and then form its windows in another way.',
        `${KEEP}, or test the window's end instead`,
      );
  }
  for (const node of sealed)
    if (!canBeSealed(node, site))
      yield leave(
        `${context.layout.flat(node)} would have to pass through IF or MAX, which cannot take it`,
        'Nothing else keeps a filter on a key from ending the window aggregate.',
      );

  for (const grouping of groupings.get(window) ?? []) {
    const staysAppendOnly = grouping.step === select.node ? dropsDistinct : grouping.isWindowStep && !sealsResult;
    if (staysAppendOnly || !holdsEveryKey(grouping, site)) continue;
    if (grouping.isSink) {
      yield leave(
        `line ${context.lineOf(grouping.step.start)} writes updates to a table whose primary key holds a bound and all the keys of this window`,
        'Flink knows those to be unique over a group window, and may not over a TVF. It then keeps every row to put the updates in order, or refuses the INSERT.',
      );
      continue;
    }
    yield leave(
      `the step on line ${context.lineOf(grouping.step.start)} groups by a bound and all the keys of this window`,
      'Over a group window Flink can drop that step. Over a TVF it would run a plain aggregate, which emits updates and keeps its state for ever.',
      `${KEEP}, or remove that step, whose groups each hold one row`,
    );
  }
  for (const { kind, equated = [] } of sealsResult ? [] : (windowSteps.get(window) ?? [])) {
    // The other side of the join is sealed.
    if (equated.flat().some((column) => reach.key.has(column))) continue;
    yield {
      action: 'note',
      reason: `the ${kind} on both of its bounds can become a window ${kind}`,
      detail: 'The final rows are the same. They come once, when the window closes, with no updates.',
    };
  }
}
