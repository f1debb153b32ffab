import { describeDuration } from '../analysis/durations.js';
import { keepsFirstRows, requireAppends, updates } from './changes.js';
import type { Planning } from './context.js';
import { lastingStateInOrder } from './explain-ordered.js';
import { graphOf } from './graph.js';
import type { PlanNode, PlanOutput } from './nodes.js';

/** What a step keeps that no watermark clears. Undefined if it keeps nothing of the kind. */
function lastingStateOf(node: PlanNode): { readonly what: string; readonly grows: boolean } | undefined {
  switch (node.kind) {
    case 'scan':
      return node.table.changes?.form === 'upsert' ? { what: 'the last row of each key', grows: true } : undefined;
    case 'grouped': {
      if (node.firing) return undefined;
      const keepsValues = node.measures.some(
        ({ measure }) =>
          measure.kind !== 'grouping' &&
          (measure.distinct ||
            /^(listagg|collect|array)$/.test(measure.kind) ||
            (updates(node.input) && /^(min|max|first|last)$/.test(measure.kind))),
      );
      const what = `one group${node.keys.length ? ' for each key' : ''}${keepsValues ? ', with its values' : ''}`;
      return { what, grows: node.keys.length > 0 || keepsValues };
    }
    case 'ranked': {
      const keepsAll = node.limit === Infinity || updates(node.input);
      const rows = keepsAll ? 'every row' : `at most ${node.limit} ${node.limit === 1 ? 'row' : 'rows'}`;
      const isCount = keepsFirstRows(node);
      const isKeyed = node.partitionBy.length > 0;
      return {
        what: `${isCount ? 'a count' : rows}${isKeyed ? ' for each key' : ''}`,
        grows: isKeyed || (keepsAll && !isCount),
      };
    }
    case 'over':
    case 'match':
      return lastingStateInOrder(node);
    case 'regularJoin':
      return { what: 'every row of both sides', grows: true };
    case 'temporalJoin':
      return { what: 'rows that wait for the watermark, and the last version of each key', grows: true };
    default:
      return undefined;
  }
}

function ttlOf(node: PlanNode): number | undefined {
  if (node.kind === 'scan') return node.table.changes?.form === 'upsert' ? node.table.changes.ttl : undefined;
  return 'ttl' in node ? node.ttl : undefined;
}

/** The line of `explain` for such state. */
export function lastingStateText(node: PlanNode, isBatch: boolean): string | undefined {
  const state = lastingStateOf(node);
  if (!state) return undefined;
  const ttl = ttlOf(node);
  if (isBatch) return `state: ${state.what}, until the input ends`;
  if (ttl !== undefined) return `state: ${state.what}, for ${describeDuration(ttl)} after it was last written`;
  return `state: ${state.what}, ${state.grows ? 'which grows for ever' : 'which is bounded'}`;
}

const STEP_NAMES: Readonly<Partial<Record<PlanNode['kind'], string>>> = {
  scan: 'upsert table',
  grouped: 'GROUP BY or DISTINCT',
  ranked: 'Top-N or deduplication',
  over: 'OVER',
  match: 'pattern',
  regularJoin: 'join',
  temporalJoin: 'temporal join',
};

/** Warns of state that grows for ever. */
export function checkLastingState(output: PlanOutput, { mode, warn }: Planning): void {
  if (mode === 'batch') return;
  const { nodes } = graphOf({ outputs: [output] });
  for (const node of nodes)
    if (node.kind === 'sessions') requireAppends(node, 'a SESSION that is not grouped by its own keys', output.query);
  const growing = nodes.filter((node) => lastingStateOf(node)?.grows && ttlOf(node) === undefined);
  const steps = [...new Set(growing.map(({ kind }) => `its ${STEP_NAMES[kind] ?? 'step'}`))];
  if (!steps.length) return;
  warn({
    span: output.query,
    message: `this query's state grows for as long as it runs: no window bounds ${steps.join(', or ')}`,
    detail: 'Over a file that does no harm while it fits in memory.',
    fix: growing.every(({ kind }) => kind === 'match')
      ? 'add WITHIN after PATTERN'
      : "add a window, or SET 'table.exec.state.ttl' to forget idle keys",
  });
}
