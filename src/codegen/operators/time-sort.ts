import type { SortKey, TimeSort } from '../../plan/nodes.js';
import { FunctionWriter } from '../function-writer.js';
import { pascalCase } from '../names.js';
import { objectOf, type Operator, type OperatorSite } from './operator.js';
import { compareFunction, sortedRowsOf } from './sorted-rows.js';

export function timeSort(node: TimeSort, site: OperatorSite): Operator {
  const { module } = site;
  const name = module.names.claim('rowsByTime');
  const [{ value: time }, ...others] = node.orderBy as [SortKey, ...SortKey[]];
  const rows = sortedRowsOf(node, others, module);
  module.layout.push('RowsByTime');
  return {
    timed: { name, time: 'event' },
    receive(row, writer) {
      const sortKeys = others.map(({ value }) => writer.value(value, row, 'sort key'));
      const at = writer.value(time, row, 'time') + (time.type.nullable ? writer.ts('!') : '');
      writer.line(`${name}.add(${at}, ${rows.store(row, sortKeys)});`);
    },
    declare() {
      const writer = new FunctionWriter(module);
      site.passOn(node, rows.read(writer.parameter('row', rows.type), writer), writer);
      const emit = module.names.claim(`emit${pascalCase(name)}`);
      const compare = module.names.claim(`compare${pascalCase(name)}`);
      return [
        `const ${name} = new ${module.runtime('RowsByTime')}${module.ts(`<${rows.type}>`)}(job, ${objectOf({ compare, emit })});`,
        writer.render(emit),
        compareFunction(compare, rows, others, module),
      ];
    },
  };
}
