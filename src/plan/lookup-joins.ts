import type { Span } from '../source/span.js';
import { unsupported, type Planning } from './context.js';
import { graphOf, type PlanGraph } from './graph.js';
import { inputsOf, type LookupJoin, type PlanNode, type PlanOutput, type Scan } from './nodes.js';

export function lookupJoinOf(join: Omit<LookupJoin, 'kind'>, place: Span, { analysis }: Planning): LookupJoin {
  const scan = scanBelow(join.right);
  if (!scan)
    unsupported(place, 'only a table, or a view that filters and projects one, can be looked up by processing time', {
      fix: 'join by event time, or with no FOR SYSTEM_TIME AS OF',
    });
  const { name } = scan.table;
  if ([...analysis.declaredCalls.values()].includes(name))
    unsupported(place, `a table that is looked up cannot share its name with the function ${name}`);
  return { kind: 'lookupJoin', ...join };
}

function scanBelow(node: PlanNode): Scan | undefined {
  if (node.kind === 'filter' || node.kind === 'project') return scanBelow(node.input);
  return node.kind === 'scan' ? node : undefined;
}

export function lookedUpBy({ right }: LookupJoin): Scan {
  return scanBelow(right) as Scan;
}

function lookupsIn({ nodes }: PlanGraph): LookupJoin[] {
  return nodes.filter((node) => node.kind === 'lookupJoin');
}

/** Whether lookup joins read a table: `only` they, or `also` something else. */
export function lookupRoleOf(scan: Scan, graph: PlanGraph): 'only' | 'also' | undefined {
  if (!lookupsIn(graph).some((join) => lookedUpBy(join) === scan)) return undefined;
  const feedsOnlyLookups = (node: PlanNode): boolean =>
    graph.consumersOf(node).every((consumer) => {
      if ('output' in consumer) return false;
      const { kind } = consumer.node;
      if (kind === 'filter' || kind === 'project') return feedsOnlyLookups(consumer.node);
      return kind === 'lookupJoin' && consumer.position === 1;
    });
  return feedsOnlyLookups(scan) ? 'only' : 'also';
}

/** Tables that are looked up are read first, so none of them can also give the rows that look something up. */
export function checkLookups(outputs: readonly PlanOutput[], place: Span): void {
  const joins = lookupsIn(graphOf({ outputs }));
  const scans = [...new Set(joins.map(lookedUpBy))];
  const { nodes } = graphOf({ outputs: joins.map(({ left }) => ({ name: '', node: left, query: place })) });
  const streamed = new Set(joins.map(({ left }) => left));
  for (const node of nodes.toReversed()) {
    if (!streamed.has(node)) continue;
    for (const input of node.kind === 'lookupJoin' ? [node.left] : inputsOf(node)) streamed.add(input);
  }
  for (const scan of scans) {
    const { name } = scan.table;
    if (streamed.has(scan))
      unsupported(place, `${name} is looked up, and its rows also reach the left side of a lookup join`, {
        fix: 'declare it a second time, under another name, for the lookup',
      });
    if (scans.some((other) => other !== scan && other.table.name === name))
      unsupported(place, `two tables that are looked up are both called ${name}`, { fix: 'rename one' });
  }
}
