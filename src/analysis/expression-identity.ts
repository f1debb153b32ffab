import type { Expression, Literal, Name } from '../syntax/tree/index.js';
import { operandsOf, withoutParentheses } from '../syntax/walk.js';
import type { Column } from './columns.js';
import type { Reference } from './scope.js';
import { typeText } from './type-text.js';

/** Gives one number to expressions that Flink takes for the same: `t.a + 1` and `(a + 1)`, but not `1 + a`. */
export class ExpressionIdentity {
  private interned?: Map<string | number | Column, number>;
  private known?: Map<Expression, number>;

  constructor(private readonly references: ReadonlyMap<Name, Reference>) {}

  of(expression: Expression): number {
    if (expression.kind === 'parenthesized') return this.of(expression.inner);
    if (expression.kind === 'name') return this.ofName(expression);
    if (expression.kind === 'literal') return this.pair(this.intern(expression.type), this.intern(expression.value));
    this.known ??= new Map();
    let id = this.known.get(expression);
    if (id === undefined) {
      id = this.pair(this.intern(expression.kind), this.intern(this.label(expression)));
      for (const operand of operandsOf(expression)) id = this.pair(id, this.of(operand));
      this.known.set(expression, id);
    }
    return id;
  }

  /** As `of(first) === of(second)`, but remembers less. For expressions that are compared only once. */
  same(first: Expression, second: Expression): boolean {
    const left = withoutParentheses(first);
    const right = withoutParentheses(second);
    if (left.kind === 'name' || right.kind === 'name') return this.of(left) === this.of(right);
    if (left.kind === 'literal' || right.kind === 'literal')
      return (
        left.kind === 'literal' && right.kind === 'literal' && left.type === right.type && left.value === right.value
      );
    if (left.kind !== right.kind || this.label(left) !== this.label(right)) return false;
    return this.allSame(operandsOf(left), operandsOf(right));
  }

  allSame(first: readonly Expression[], second: readonly Expression[]): boolean {
    return first.length === second.length && first.every((item, index) => this.same(item, second[index] as Expression));
  }

  private ofName(node: Name): number {
    const reference = this.references.get(node);
    let id = this.intern(reference?.column ?? node.kind);
    for (let field = reference ? reference.qualifiers + 1 : 0; field < node.parts.length; field++)
      id = this.pair(id, this.intern(node.parts[field]?.name ?? ''));
    return id;
  }

  /** Szudzik's pairing gives each pair of numbers a key of its own, and is much cheaper than a string. */
  private pair(first: number, second: number): number {
    return this.intern(first < second ? second * second + first : first * first + first + second);
  }

  private intern(key: string | number | Column): number {
    this.interned ??= new Map();
    let id = this.interned.get(key);
    if (id === undefined) this.interned.set(key, (id = this.interned.size));
    return id;
  }

  /** All that tells a node from others of its kind with the same operands. */
  private label(node: Exclude<Expression, Name | Literal>): string {
    switch (node.kind) {
      case 'interval': {
        const { unit, precision, toUnit } = node.qualifier;
        const isPlain = !node.negative && precision === undefined && !toUnit;
        return isPlain ? unit : [node.negative, unit, precision, toUnit].join();
      }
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
        if (node.key && !node.distinct && operandsOf(node) === node.args) return node.key;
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
}
