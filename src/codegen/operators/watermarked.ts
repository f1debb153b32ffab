import { columnAt } from '../../plan/columns.js';
import type { Watermarked } from '../../plan/nodes.js';
import type { Operator, OperatorSite } from './operator.js';

export function watermarked(node: Watermarked, site: OperatorSite): Operator {
  const { module } = site;
  const name = module.names.claim('currentWatermark');
  const width = node.input.columns.length;
  module.layout.push('CurrentWatermark');
  return {
    timed: { name, time: 'event' },
    receive(row, writer, _, kind) {
      const time = writer.declare('reached', `${name}.time`, writer.typeOf(columnAt(node, width).type));
      site.passOn(node, (index) => (index < width ? row(index) : time), writer, kind);
    },
    declare: () => [`const ${name} = new ${module.runtime('CurrentWatermark')}(job);`],
  };
}
