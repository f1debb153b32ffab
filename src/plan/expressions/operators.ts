import { NULL } from '../../analysis/types/families.js';
import type { Between, Case, Expression, InList, Interval, Is, Like } from '../../syntax/tree/index.js';
import { intervalLiteral, numberLiteral } from './literals.js';
import { unsupported, wrongType } from './misfit.js';
import { literalOf, type Scalar } from './scalar.js';

export interface Typer {
  value(node: Expression): Scalar;
  condition(node: Expression): Scalar;
  apply(name: string, ...args: Scalar[]): Scalar;
}

/** Turns SQL's own syntax into calls of the function table. */
export function typeOperator(node: Expression, typer: Typer): Scalar {
  switch (node.kind) {
    case 'unary':
      if (node.operator === 'NOT') return typer.apply('NOT', typer.condition(node.operand));
      if (node.operator === '-' && node.operand.kind === 'literal' && node.operand.type === 'number') {
        return numberLiteral(`-${node.operand.value}`);
      }
      return typer.apply(`UNARY ${node.operator}`, typer.value(node.operand));
    case 'binary':
      return typer.apply(node.operator, typer.value(node.left), typer.value(node.right));
    case 'logical':
      return typer.apply(node.operator, ...node.operands.map((operand) => typer.condition(operand)));
    case 'is':
      return typeIs(node, typer);
    case 'between':
    case 'like':
    case 'in': {
      const test = typeMembership(node, typer);
      return node.negated ? typer.apply('NOT', test) : test;
    }
    case 'case':
      return typeCase(node, typer);
    case 'interval':
      return typeInterval(node, typer);
    case 'index':
      return typer.apply('ITEM', typer.value(node.operand), typer.value(node.index));
    case 'constructor': {
      const name = node.type === 'list' ? 'ROW' : node.type.toUpperCase();
      return typer.apply(name, ...node.items.map((item) => typer.value(item)));
    }
    case 'subquery':
      return unsupported('A subquery is not supported in this place');
    case 'namedArgument':
      return unsupported('Named arguments are not supported here', 'give the arguments in order');
    default:
      return wrongType('A value is expected here');
  }
}

function typeIs({ operand, test, negated }: Is, typer: Typer): Scalar {
  const value = ['TRUE', 'FALSE', 'UNKNOWN'].includes(test) ? typer.condition(operand) : typer.value(operand);
  return typer.apply(`IS ${negated ? 'NOT ' : ''}${test === 'UNKNOWN' ? 'NULL' : test}`, value);
}

function typeMembership(node: Between | Like | InList, typer: Typer): Scalar {
  const operand = typer.value(node.operand);
  if (node.kind === 'like') {
    const escape = node.escape ? [typer.value(node.escape)] : [];
    return typer.apply(node.operator, operand, typer.value(node.pattern), ...escape);
  }
  if (node.kind === 'in') {
    const { values } = node;
    const items = values.kind === 'constructor' && values.type === 'list' ? values.items : [values];
    return typer.apply('IN', operand, ...items.map((item) => typer.value(item)));
  }
  const low = typer.value(node.low);
  const high = typer.value(node.high);
  const between = typer.apply('BETWEEN', operand, low, high);
  return node.symmetric ? typer.apply('OR', between, typer.apply('BETWEEN', operand, high, low)) : between;
}

function typeCase(node: Case, typer: Typer): Scalar {
  const operand = node.operand && typer.value(node.operand);
  const args = node.branches.flatMap(({ when, then }) => {
    const tests = when.map((item) => (operand ? typer.apply('=', operand, typer.value(item)) : typer.condition(item)));
    return [typer.apply('OR', ...tests), typer.value(then)];
  });
  return typer.apply('CASE', ...args, node.otherwise ? typer.value(node.otherwise) : literalOf(null, NULL));
}

/** `INTERVAL n SECOND` is n times one second. */
function typeInterval(node: Interval, typer: Typer): Scalar {
  const { value } = node;
  if (value.kind === 'literal' && value.type === 'string') return intervalLiteral(node, value.value);
  const one = { start: value.start, end: value.end, kind: 'literal', type: 'string', value: '1' } as const;
  return typer.apply('*', typer.value(value), intervalLiteral({ ...node, value: one }, '1'));
}
