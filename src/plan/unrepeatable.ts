import { VOLATILE_FUNCTIONS } from '../analysis/functions.js';
import { present } from '../syntax/walk.js';
import { updates } from './changes.js';
import type { Planning } from './context.js';
import { CLOCK } from './expressions/functions/clock.js';
import { operandsOfScalar, type Scalar } from './expressions/index.js';
import { graphOf } from './graph.js';
import type { PlanNode, PlanOutput } from './nodes.js';

const CLOCK_NAMES = new Set(CLOCK.flatMap(({ names }) => names));

export function readsChance(scalar: Scalar): boolean {
  return (scalar.kind === 'call' && VOLATILE_FUNCTIONS.has(scalar.name)) || operandsOfScalar(scalar).some(readsChance);
}

function readsClock(scalar: Scalar): boolean {
  if (scalar.kind !== 'call') return operandsOfScalar(scalar).some(readsClock);
  const isEpoch = scalar.name === 'UNIX_TIMESTAMP' && !scalar.args.length;
  return isEpoch || CLOCK_NAMES.has(scalar.name) || scalar.args.some(readsClock);
}

/** What a step computes anew when a row is taken back. */
function recomputedBy(node: PlanNode, needed: ReadonlySet<number>): readonly Scalar[] {
  if (node.kind === 'aggregate' || node.kind === 'grouped') {
    const measures = node.measures.map((each) => ('measure' in each ? each.measure : each));
    const read = measures.flatMap((measure) => (measure.kind === 'grouping' ? [] : [...measure.args, measure.filter]));
    return updates(node.input) ? present([...node.keys, ...read]) : [];
  }
  if (!updates(node)) return [];
  if ('left' in node) return [...node.conditions, ...node.keys.flatMap(({ left, right }) => [left, right])];
  switch (node.kind) {
    case 'scan':
    case 'project':
      return node.expressions.filter((_, index) => needed.has(index));
    case 'filter':
      return node.conditions;
    case 'unnest':
      return [node.collection];
    case 'ranked':
      return updates(node.input) ? [...node.partitionBy, ...node.orderBy.map(({ value }) => value)] : [];
    default:
      return [];
  }
}

export function warnOfUnrepeatableUpdates(output: PlanOutput, { warn }: Planning): void {
  const graph = graphOf({ outputs: [output] });
  const scalars = graph.nodes.flatMap((node) => recomputedBy(node, graph.neededOf(node)));
  const sources = present([
    scalars.some(readsChance) ? 'chance' : undefined,
    scalars.some(readsClock) ? 'the clock' : undefined,
    graph.nodes.some((node) => node.kind === 'watermarked' && updates(node)) ? 'the watermark' : undefined,
  ]);
  if (!sources.length) return;
  warn({
    span: output.query,
    message: `this query reads ${sources.join(' and ')} over rows that update, so a retraction may not match the row that it takes back`,
    detail: 'Flink computes the value anew for the retraction too. The old row can then stay in the result.',
    fix: 'compute the value before the step that updates',
  });
}
