import { columnOf, originOf } from './columns.js';
import type { Scalar } from './expressions/index.js';
import { columnsRead, graphOf, type PlanGraph } from './graph.js';
import type { Plan, PlanNode } from './nodes.js';

/**
 * Flink's window Top-N and window join know a session by its end alone. It uses them above a SESSION TVF only while the
 * session's keys are still read, and in a join at the same places on both sides. Otherwise it runs plain operators, which
 * compare window_start too.
 */
export function withSessionsKnownByEnd(plan: Plan): Plan {
  const graph = graphOf(plan);
  const rebuilt = new Map<PlanNode, PlanNode>();
  const latest = (node: PlanNode): PlanNode => rebuilt.get(node) ?? node;
  for (const node of graph.nodes) rebuilt.set(node, overInputs(withoutStartKey(node, graph), latest));
  return { ...plan, outputs: plan.outputs.map((output) => ({ ...output, node: latest(output.node) })) };
}

function withoutStartKey(node: PlanNode, graph: PlanGraph): PlanNode {
  if (node.kind !== 'topN' && node.kind !== 'windowJoin') return node;
  if (node.window.kind !== 'SESSION' || node.window.form !== 'tvf') return node;
  const isStart = (key: Scalar, input: PlanNode): boolean => {
    const bound = columnOf(key, input)?.bound;
    return bound?.role === 'start' && bound.window === node.window;
  };
  const read = (position: number): number[] => columnsRead(node, position, graph.neededOf(node));
  if (node.kind === 'topN') {
    const { input, end } = node;
    // An aggregate passes its keys on to a Top-N even if nothing reads them.
    const { node: source } = originOf(input, end);
    if (!(source.kind === 'aggregate' ? source.cuts : placesOfKeys(input, end, read(0)))) return node;
    return { ...node, partitionBy: node.partitionBy.filter((key) => !isStart(key, input)) };
  }
  const [left, right] = [
    placesOfKeys(node.left, node.leftEnd, read(0)),
    placesOfKeys(node.right, node.rightEnd, read(1)),
  ];
  return left && left.join() === right?.join()
    ? { ...node, keys: node.keys.filter((key) => !isStart(key.left, node.left)) }
    : node;
}

/** Where the keys of the input's sessions stand among the kept columns, or undefined if one is not kept. */
function placesOfKeys(input: PlanNode, end: number, kept: readonly number[]): number[] | undefined {
  const { node: source } = originOf(input, end);
  const fused = source.kind === 'aggregate' && source.cuts ? source.keys.map((_, index) => 3 + index) : undefined;
  const keys = source.kind === 'sessions' ? source.partitionBy : fused;
  const origins = [...new Set(kept)].sort((a, b) => a - b).map((index) => originOf(input, index));
  const places = keys?.map((key) => origins.findIndex(({ node, index }) => node === source && index === key));
  return places?.includes(-1) ? undefined : places;
}

export function overInputs(node: PlanNode, replace: (input: PlanNode) => PlanNode): PlanNode {
  if (node.kind === 'scan' || node.kind === 'constants') return node;
  if (node.kind === 'union') return { ...node, inputs: node.inputs.map(replace) };
  if ('left' in node) return { ...node, left: replace(node.left), right: replace(node.right) };
  return { ...node, input: replace(node.input) };
}
