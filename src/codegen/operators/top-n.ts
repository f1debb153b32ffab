import { columnOf } from '../../plan/columns.js';
import type { TopN } from '../../plan/nodes.js';
import { keepsLastOfEquals } from '../../plan/top-n.js';
import { FunctionWriter, lazyRow } from '../function-writer.js';
import { pascalCase } from '../names.js';
import { findLeaf, forEachLeaf, keyedType, newKeyed, toKey, type KeyedShape } from './keys.js';
import { objectOf, type Operator, type OperatorSite } from './operator.js';
import { compareFunction, sortedRowsOf } from './sorted-rows.js';

export function topN(node: TopN, site: OperatorSite): Operator {
  const { module } = site;
  const { input, window, orderBy, partitionBy } = node;
  const width = input.columns.length;
  const name = module.names.claim(node.limit === 1 ? 'firstRows' : 'topRows');
  const compare = module.names.claim(`compare${pascalCase(name)}`);
  const rows = sortedRowsOf(node, orderBy, module);
  const shape: KeyedShape = {
    keys: partitionBy.map((key) => ({ name: columnOf(key, input)?.name ?? 'partition', type: key.type })),
    leafType: `${rows.type}[]`,
    newLeaf: '[]',
  };

  return {
    timed: { name, time: window.time },
    receive(row, writer) {
      const keys = partitionBy.map((key) => toKey(writer.value(key, row, 'partition'), key.type, writer));
      const stored = rows.store(
        row,
        orderBy.map(({ value }) => writer.value(value, row, 'sort key')),
      );
      const partitions = writer.declare('partitions', `${name}.contentOf(${row(node.start)}, ${row(node.end)})`);
      writer.when([`${partitions} !== null`], () => {
        const args = [
          findLeaf(partitions, shape, keys, 'rows', writer),
          stored,
          node.limit,
          compare,
          ...(keepsLastOfEquals(node) ? ['true'] : []),
        ];
        writer.line(`${writer.runtime('insertRanked')}(${args.join(', ')});`);
      });
    },
    declare() {
      const writer = new FunctionWriter(module);
      const type = keyedType(shape, writer);
      forEachLeaf(writer.parameter('partitions', type), shape, 'rows', writer, (ranked) => {
        const [place, stored] = [writer.name('place'), writer.name('row')];
        writer.line((isRead) => (isRead(place) ? `let ${place} = 0;` : ''));
        writer.block(`for (const ${stored} of ${ranked})`, () => {
          writer.line((isRead) => (isRead(place) ? `${place}++;` : ''));
          const columns = rows.read(stored, writer);
          site.passOn(
            node,
            lazyRow((index) => (index < width ? columns(index) : place)),
            writer,
          );
        });
      });
      const emit = module.names.claim(`emit${pascalCase(name)}`);
      const options = objectOf({ zone: writer.zoneOf(window), create: `() => ${newKeyed(shape)}`, emit });
      return [
        `const ${name} = new ${module.runtime('AssignedWindows')}${module.ts(`<${type}>`)}(job, ${options});`,
        writer.render(emit),
        compareFunction(compare, rows, orderBy, module),
      ];
    },
  };
}
