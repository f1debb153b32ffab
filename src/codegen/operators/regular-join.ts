import { updates } from '../../plan/changes.js';
import type { RegularJoin } from '../../plan/nodes.js';
import { JoinCode } from './joins.js';
import { keyedOptions } from './keyed.js';
import { objectOf, type Operator, type OperatorSite } from './operator.js';
import { quoted } from '../expressions/index.js';

export function regularJoin(node: RegularJoin, site: OperatorSite): Operator {
  const { module } = site;
  const join = new JoinCode(node, site);
  const { name, matches, emit } = join;
  const className = node.atEnd ? 'FinalJoin' : 'RegularJoin';
  module.layout.push(className);
  return {
    timed: node.atEnd ? { name, time: 'event' } : undefined,
    receive(row, writer, position, kind) {
      if (node.ttl !== undefined) writer.now();
      const { keys, stored } = join.prepare(row, writer, position);
      keys.forEach((key, index) => writer.line(`${name}.key[${index}] = ${key};`));
      writer.line(`${name}.${position ? 'addRight' : 'addLeft'}(${node.atEnd ? '' : `${kind}, `}${stored});`);
    },
    declare() {
      const sameLeft = updates(node.left) && module.names.claim('isSameLeft');
      const sameRight = updates(node.right) && module.names.claim('isSameRight');
      const options = objectOf({
        ...keyedOptions(node.keys.length, node.ttl),
        type: quoted(node.type),
        matches,
        sameLeft,
        sameRight,
        emit,
      });
      return [
        `const ${name} = new ${module.runtime(className)}${module.ts(`<${join.left.type}, ${join.right.type}>`)}(job, ${options});`,
        ...join.declare({ left: join.keepsRight, right: node.type !== 'inner' && node.type !== 'right' }),
        ...(sameLeft ? [join.left.sameFunction(sameLeft, module)] : []),
        ...(sameRight ? [join.right.sameFunction(sameRight, module)] : []),
      ];
    },
  };
}
