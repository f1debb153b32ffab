import type { Expression, Name } from '../syntax/tree/index.js';
import { operandsOf } from '../syntax/walk.js';
import type { Column } from './columns.js';
import type { Reference } from './scope.js';
import { typeText } from './type-text.js';

/** Gives one number to expressions that Flink takes for the same: `t.a + 1` and `(a + 1)`, but not `1 + a`. */
export class ExpressionIdentity {
  private readonly interned = new Map<string | Column, number>();
  private readonly known = new Map<Expression, number>();

  constructor(private readonly references: ReadonlyMap<Name, Reference>) {}

  of(expression: Expression): number {
    if (expression.kind === 'parenthesized') return this.of(expression.inner);
    let id = this.known.get(expression);
    if (id === undefined) {
      const operands = operandsOf(expression).map((operand) => this.of(operand));
      id = this.intern(`${operands.join()} ${expression.kind} ${this.label(expression)}`);
      this.known.set(expression, id);
    }
    return id;
  }

  private intern(key: string | Column): number {
    const id = this.interned.get(key) ?? this.interned.size;
    this.interned.set(key, id);
    return id;
  }

  /** All that tells a node from others of its kind with the same operands. */
  private label(node: Expression): string {
    switch (node.kind) {
      case 'name':
        return this.nameLabel(node);
      case 'literal':
        return `${node.type} ${node.value}`;
      case 'interval':
        return [node.negative, node.qualifier.unit, node.qualifier.precision, node.qualifier.toUnit].join();
      case 'keyword':
        return node.word;
      case 'constructor':
        return node.type;
      case 'unary':
      case 'binary':
      case 'logical':
        return node.operator;
      case 'is':
        return `${node.negated} ${node.test}`;
      case 'between':
        return `${node.negated} ${node.symmetric}`;
      case 'like':
        return `${node.negated} ${node.operator}`;
      case 'in':
        return `${node.negated}`;
      case 'case':
        return [node.operand !== undefined, ...node.branches.map(({ when }) => when.length)].join();
      case 'cast':
        return `${node.orNull} ${typeText(node.type) ?? ''}`;
      case 'call':
        return [
          node.name.parts.map(({ name }) => name.toUpperCase()),
          node.distinct,
          node.args.length,
          node.over?.start,
        ].join();
      case 'field':
        return node.field.name;
      case 'namedArgument':
        return node.name.name;
      case 'parenthesized':
      case 'index':
      case 'star':
        return '';
      case 'subquery':
      case 'tableArgument':
      case 'descriptor':
        return `${node.start}`;
    }
  }

  private nameLabel(node: Name): string {
    const reference = this.references.get(node);
    const fields = node.parts.slice(reference ? reference.qualifiers + 1 : 0).map(({ name }) => name);
    return [reference && this.intern(reference.column), ...fields].join('\0');
  }
}
