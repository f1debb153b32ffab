import { inputAt } from './columns.js';
import { literalOf } from './expressions/index.js';
import { graphOf } from './graph.js';
import { inputsOf, type PlanNode, type PlanOutput } from './nodes.js';
import { callsNeeded } from './ordered-reads.js';
import { overInputs } from './session-ends.js';

/** Flink drops an OVER whose columns a query does not read, so it holds no row back and drops none as late. */
export function withoutUnreadOvers(output: PlanOutput): PlanOutput {
  const graph = graphOf({ outputs: [output] });
  const rebuilt = new Map<PlanNode, PlanNode>();
  const latest = (node: PlanNode): PlanNode => rebuilt.get(node) ?? node;
  for (const node of graph.nodes) {
    if (node.kind === 'over' && !callsNeeded(node, graph.neededOf(node)).length) {
      const { input, columns } = node;
      const expressions = columns.map(({ type }, index) =>
        index < input.columns.length ? inputAt(input, index) : literalOf(null, type),
      );
      rebuilt.set(node, { kind: 'project', input: latest(input), columns, expressions });
    } else if (inputsOf(node).some((input) => rebuilt.has(input))) rebuilt.set(node, overInputs(node, latest));
  }
  return { ...output, node: latest(output.node) };
}
