import { columnAt } from '../../plan/columns.js';
import type { Scalar } from '../../plan/expressions/index.js';
import type { Constants } from '../../plan/nodes.js';
import { emitScalar } from '../expressions/index.js';
import { FunctionWriter } from '../function-writer.js';
import { pascalCase } from '../names.js';
import type { Operator, OperatorSite } from './operator.js';

export function constants(node: Constants, site: OperatorSite): Operator {
  const { module } = site;
  const name = module.names.claim('valuesRows');
  module.layout.push('ConstantRows');
  return {
    timed: { name, time: 'event' },
    receive() {
      throw new Error('VALUES has no input');
    },
    declare() {
      const needed = [...module.graph.neededOf(node)].sort((a, b) => a - b);
      const take = module.names.claim('takeValuesRow');
      const emit = module.names.claim(`emit${pascalCase(name)}`);
      const taking = new FunctionWriter(module);
      const parameters = new Map(needed.map((index) => [index, taking.columnParameter(columnAt(node, index))]));
      site.passOn(node, (index) => parameters.get(index) ?? '', taking);
      const emitting = new FunctionWriter(module);
      const codeOf = (value: Scalar): string =>
        value.kind === 'literal' ? emitScalar(value, [], emitting) : emitting.value(value, () => '', 'value');
      for (const row of node.rows)
        emitting.line(`${take}(${needed.map((index) => codeOf(row[index] as Scalar)).join(', ')});`);
      return [
        `const ${name} = new ${module.runtime('ConstantRows')}(job, ${emit});`,
        emitting.render(emit),
        taking.render(take),
      ];
    },
  };
}
