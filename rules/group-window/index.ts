import type { Problem } from '../../src/source/diagnostic.js';
import type { Draft } from '../../src/syntax/editing/draft.js';
import type { Expression } from '../../src/syntax/tree/index.js';
import { present } from '../../src/syntax/walk.js';
import type { Rewrite } from '../engine/rule.js';
import { renameClashingItems } from './clashing-items.js';
import { editExpressions } from './edit-expressions.js';
import { editFrom } from './edit-from.js';
import { planInput, type InputPlan } from './input-plan.js';
import { judgeReaders } from './judge-readers.js';
import { judgeSupport } from './judge-support.js';
import { judgeText } from './judge-text.js';
import { judgeTime } from './judge-time.js';
import { DISTINCT_DROPPED, dropDistinct, hasNeedlessDistinct } from './needless-distinct.js';
import { Projection } from './projection.js';
import { planSeals } from './seals.js';
import { siteOf, type Site } from './site.js';
import { keepConstantArgument, mayLoseComputedArguments } from './unread-aggregates.js';
import { KEEP, leave, type Verdict } from './verdict.js';

/** Rewrites the group windows of a statement into window TVFs: all of them, or none. */
export const groupWindow: Rewrite = {
  id: 'group-window',
  severity: 'warning',
  summary: 'A deprecated group window',
  explanation:
    '`TUMBLE`, `HOP` and `SESSION` in GROUP BY are deprecated in favour of window TVFs, though Flink 2.x still runs them. Where the TVF form would lose rows, emit updates or be refused, the window is left, and the message says why. `compile` and `migrate` report only a window that they left or that needs a check, and leave one that an ignore comment covers.',
  fixes: 'Rewrites it as `compile` does. A savepoint does not carry open windows over to the new form.',
  example: {
    bad: `SELECT TUMBLE_START(ts, INTERVAL '1' HOUR) AS window_start, SUM(qty)
FROM sales
GROUP BY TUMBLE(ts, INTERVAL '1' HOUR);`,
    good: `SELECT window_start, SUM(qty)
FROM TABLE(TUMBLE(TABLE sales, DESCRIPTOR(ts), INTERVAL '1' HOUR))
GROUP BY window_start, window_end;`,
  },
  applies: ({ selects }) => selects.some(({ groupWindows }) => groupWindows.length > 0),
  rewrite(context, draft) {
    const sites = present(context.statement.selects.map((select) => siteOf(select, context)));
    const cases = sites.map((site) => {
      const plan = planRewrite(site);
      const verdicts = judge(site, plan);
      const doubt = context.strict ? verdicts.find(({ action }) => action === 'check') : undefined;
      const obstacle =
        verdicts.find(({ action }) => action === 'leave') ?? (doubt && { ...doubt, action: 'leave' as const });
      return { site, plan, verdicts, obstacle };
    });
    const blocker = cases.find(({ obstacle }) => obstacle)?.site.window;
    for (const { site, plan, verdicts, obstacle } of cases) {
      if (blocker) {
        const reason = `it shares its statement with the ${blocker.kind} on line ${context.lineOf(blocker.call.start)}, which had to be left`;
        context.report(
          'warning',
          describe(obstacle ?? leave(reason, undefined, `${KEEP}, or move it into a view of its own`), site),
        );
        continue;
      }
      edit(site, plan, draft);
      for (const verdict of verdicts)
        context.report(verdict.action === 'note' ? 'note' : 'warning', describe(verdict, site));
    }
  },
};

interface RewritePlan {
  readonly input: InputPlan;
  readonly sealed: ReadonlySet<Expression>;
  readonly dropsDistinct: boolean;
}

function planRewrite(site: Site): RewritePlan {
  const dropsDistinct = hasNeedlessDistinct(site);
  return {
    input: planInput(site),
    sealed: planSeals(site, site.select.node.distinct && !dropsDistinct),
    dropsDistinct,
  };
}

function judge(site: Site, { input, sealed, dropsDistinct }: RewritePlan): Verdict[] {
  const verdicts: Verdict[] = [];
  for (const settings of site.context.statement.settings) {
    for (const verdict of judgeSupport(site, settings)) verdicts.push(verdict);
    for (const verdict of judgeTime(site, settings)) verdicts.push(verdict);
  }
  for (const verdict of judgeReaders(site, sealed, dropsDistinct)) verdicts.push(verdict);
  if (dropsDistinct) verdicts.push(DISTINCT_DROPPED);
  for (const verdict of judgeText(site, input)) verdicts.push(verdict);
  return verdicts.length < 2 ? verdicts : [...new Map(verdicts.map((verdict) => [verdict.reason, verdict])).values()];
}

function describe({ action, reason, detail, fix }: Verdict, { window }: Site): Problem {
  const outcome = { leave: 'was left as it is:', check: 'was rewritten, but', note: 'was rewritten, so' }[action];
  return { span: window.call, message: `${window.kind} ${outcome} ${reason}`, detail, fix };
}

function edit(site: Site, { input, sealed, dropsDistinct }: RewritePlan, draft: Draft): void {
  const projection = input.projects ? new Projection(site, input) : undefined;
  const alias = editExpressions(site, input, projection, sealed, draft);
  if (dropsDistinct) dropDistinct(site, draft);
  editFrom(site, input, projection, alias, draft);
  if (mayLoseComputedArguments(site)) keepConstantArgument(site, draft);
  renameClashingItems(site, draft);
}
