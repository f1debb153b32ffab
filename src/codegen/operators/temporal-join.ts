import type { TemporalJoin } from '../../plan/nodes.js';
import { JoinCode } from './joins.js';
import { keyedOptions } from './keyed.js';
import { objectOf, type Operator, type OperatorSite } from './operator.js';

export function temporalJoin(node: TemporalJoin, site: OperatorSite): Operator {
  const { module } = site;
  const join = new JoinCode(node, site);
  const { name, matches, emit, keepsLeft } = join;
  module.layout.push('TemporalJoin');
  return {
    timed: { name, time: 'event' },
    receive(row, writer, position, kind) {
      if (node.ttl !== undefined) writer.now();
      const { keys, stored } = join.prepare(row, writer, position);
      const [input, column] = position ? [node.right, node.rightTime] : [node.left, node.leftTime];
      const time = row(column) + (input.columns[column]?.type.nullable ? writer.ts('!') : '');
      keys.forEach((key, index) => writer.line(`${name}.key[${index}] = ${key};`));
      writer.line(`${name}.${position ? 'addVersion' : 'addLeft'}(${kind}, ${time}, ${stored});`);
    },
    declare() {
      const keyed = keyedOptions(node.keys.length, node.ttl);
      const options = objectOf({ ...keyed, keepsLeft: keepsLeft && 'true', matches, emit });
      return [
        `const ${name} = new ${module.runtime('TemporalJoin')}${module.ts(`<${join.left.type}, ${join.right.type}>`)}(job, ${options});`,
        ...join.declare({ left: false, right: keepsLeft }),
      ];
    },
  };
}
