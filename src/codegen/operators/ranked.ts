import { keepsFirstRows, sortTimeOf, updates, waitsForWatermark } from '../../plan/changes.js';
import type { Ranked } from '../../plan/nodes.js';
import { FunctionWriter, lazyRow } from '../function-writer.js';
import { pascalCase } from '../names.js';
import { keyedOptions, writeKey } from './keyed.js';
import { INSERT, kindParameter, objectOf, type Operator, type OperatorSite } from './operator.js';
import { compareFunction, sortedRowsOf } from './sorted-rows.js';

/** A Top-N, a deduplication, an ORDER BY or a LIMIT, with no window. */
export function ranked(node: Ranked, site: OperatorSite): Operator {
  if (keepsFirstRows(node)) return firstRows(node, site);
  const { module } = site;
  const { input, partitionBy, limit, ttl } = node;
  const width = input.columns.length;
  const name = module.names.claim(limit === 1 ? 'firstRows' : 'topRows');
  const time = node.atEnd ? undefined : sortTimeOf(node);
  const waits = waitsForWatermark(node);
  const keepsAll = updates(input);
  // By processing time, the order is that of arrival.
  const orderBy = time === 'processing' || waits ? [] : node.orderBy;
  const lastWins = time !== undefined && node.orderBy[0]?.descending === true && (limit === 1 || time === 'processing');
  const rows = sortedRowsOf(node, orderBy, module);
  const className = node.atEnd ? 'SortedRows' : waits ? 'EarliestRows' : 'TopRows';
  module.layout.push(className);

  return {
    timed: node.atEnd || waits ? { name, time: 'event' } : undefined,
    receive(row, writer, _, kind) {
      const stored = rows.store(
        row,
        orderBy.map(({ value }) => writer.value(value, row, 'sort key')),
      );
      const first = waits
        ? node.orderBy.map(
            ({ value }) => writer.value(value, row, 'time') + (value.type.nullable ? writer.ts('!') : ''),
          )
        : node.atEnd
          ? []
          : [kind];
      writeKey(name, partitionBy, ttl, row, writer);
      writer.line(`${name}.add(${[...first, stored].join(', ')});`);
    },
    declare() {
      const writer = new FunctionWriter(module);
      const kind = kindParameter(writer);
      const columns = rows.read(writer.parameter('row', rows.type), writer);
      const place = writer.parameter('place', 'number');
      site.passOn(
        node,
        lazyRow((index) => (index < width ? columns(index) : place)),
        writer,
        updates(node) ? kind : INSERT,
      );
      const claim = (verb: string): string => module.names.claim(verb + pascalCase(name));
      const emit = claim('emit');
      const compare = !waits && claim('compare');
      const isTop = className === 'TopRows';
      const same = isTop && (keepsAll || (lastWins && limit === 1 && time === 'processing')) && claim('isSameOf');
      const options = objectOf({
        ...keyedOptions(partitionBy.length, ttl),
        limit: !waits && String(limit),
        numbered: isTop && module.graph.neededOf(node).has(width) && 'true',
        lastWins: lastWins && 'true',
        keepsAll: keepsAll && 'true',
        compare,
        same,
        emit,
      });
      return [
        `const ${name} = new ${module.runtime(className)}${module.ts(`<${rows.type}>`)}(job, ${options});`,
        writer.render(emit),
        ...(compare ? [compareFunction(compare, rows, orderBy, module)] : []),
        ...(same ? [rows.sameFunction(same, module)] : []),
      ];
    },
  };
}

/** Rows that rank as they come need only be counted. */
function firstRows(node: Ranked, site: OperatorSite): Operator {
  const { module } = site;
  const name = module.names.claim('rowCounts');
  const width = node.input.columns.length;
  module.layout.push('row counts');
  return {
    receive(row, writer) {
      writeKey(name, node.partitionBy, node.ttl, row, writer);
      const place = writer.declare('place', `(${name}.get() ?? 0) + 1`);
      writer.when(node.limit === Infinity ? [] : [`${place} <= ${node.limit}`], () => {
        writer.line(`${name}.set(${place});`);
        site.passOn(node, (index) => (index < width ? row(index) : place), writer);
      });
    },
    declare: () => [
      `const ${name} = new ${module.runtime('KeyedState')}${module.ts('<number>')}(job, ${objectOf(keyedOptions(node.partitionBy.length, node.ttl))});`,
    ],
  };
}
