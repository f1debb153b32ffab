import { flatMap, pushAll } from '../source/lists.js';
import type {
  Expression,
  GroupingConstruct,
  GroupingElement,
  Query,
  Select,
  WindowSpecification,
} from './tree/index.js';

const NO_OPERANDS: readonly Expression[] = [];

/** An expression's direct operands, in the order of the text. Queries inside it are not entered. */
export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'name':
    case 'star':
    case 'literal':
    case 'keyword':
    case 'subquery':
    case 'tableArgument':
    case 'descriptor':
      return NO_OPERANDS;
    case 'interval':
    case 'namedArgument':
      return [expression.value];
    case 'parenthesized':
      return [expression.inner];
    case 'constructor':
      return expression.items;
    case 'unary':
    case 'is':
    case 'cast':
    case 'field':
      return [expression.operand];
    case 'binary':
      return [expression.left, expression.right];
    case 'logical':
      return expression.operands;
    case 'between':
      return [expression.operand, expression.low, expression.high];
    case 'like':
      return present([expression.operand, expression.pattern, expression.escape]);
    case 'in':
      return [expression.operand, expression.values];
    case 'index':
      return [expression.operand, expression.index];
    case 'case': {
      const branches = flatMap(expression.branches, ({ when, then }) => [...when, then]);
      return present([expression.operand, ...branches, expression.otherwise]);
    }
    case 'call': {
      const { args, orderBy, filter, over } = expression;
      if (!orderBy && !filter && !over) return args;
      const sortKeys = orderBy?.map((item) => item.expression) ?? [];
      return present([...args, ...sortKeys, filter, ...(over ? windowOperands(over) : [])]);
    }
  }
}

export function windowOperands({ partitionBy, orderBy, frame }: WindowSpecification): Expression[] {
  return [...partitionBy, ...orderBy.map((item) => item.expression), ...frame];
}

/** Visits an expression and, unless `visit` returns false, what is inside it. */
export function walk(expression: Expression, visit: (node: Expression) => boolean | void): void {
  if (visit(expression) === false) return;
  // The commonest nodes are entered without making a list of their operands.
  const { kind } = expression;
  if (kind === 'name' || kind === 'literal') return;
  if (kind === 'interval') return walk(expression.value, visit);
  if (kind === 'binary') {
    walk(expression.left, visit);
    return walk(expression.right, visit);
  }
  for (const operand of operandsOf(expression)) walk(operand, visit);
}

/** The first node that passes the test, outermost and leftmost first. */
export function findNode(expression: Expression, test: (node: Expression) => boolean): Expression | undefined {
  if (test(expression)) return expression;
  const { kind } = expression;
  if (kind === 'name' || kind === 'literal') return undefined;
  if (kind === 'interval') return findNode(expression.value, test);
  if (kind === 'binary') return findNode(expression.left, test) ?? findNode(expression.right, test);
  for (const operand of operandsOf(expression)) {
    const found = findNode(operand, test);
    if (found) return found;
  }
  return undefined;
}

export function withoutParentheses(expression: Expression): Expression {
  return expression.kind === 'parenthesized' ? withoutParentheses(expression.inner) : expression;
}

export function queryWithoutParentheses(query: Query): Query {
  return query.kind === 'parenthesizedQuery' ? queryWithoutParentheses(query.inner) : query;
}

export function hasSubquery(expression: Expression): boolean {
  return findNode(expression, (node) => node.kind === 'subquery') !== undefined;
}

/** The conditions that AND joins at the top of a predicate. */
export function conjunctsOf(predicate: Expression): Expression[] {
  const bare = withoutParentheses(predicate);
  return bare.kind === 'logical' && bare.operator === 'AND' ? flatMap(bare.operands, conjunctsOf) : [bare];
}

export function isGroupingConstruct(element: GroupingElement): element is GroupingConstruct {
  return element.kind === 'rollup' || element.kind === 'cube' || element.kind === 'groupingSets';
}

/** Every key in a GROUP BY element, through constructs and parenthesized lists. */
export function keysOf(element: GroupingElement): Expression[] {
  if (isGroupingConstruct(element)) return flatMap(element.elements, keysOf);
  const bare = withoutParentheses(element);
  return bare.kind === 'constructor' && bare.type === 'list' ? flatMap(bare.items, keysOf) : [bare];
}

/** The expressions of a SELECT's own clauses after FROM. */
export function ownExpressions(select: Select, where: 'withWhere' | 'withoutWhere' = 'withWhere'): Expression[] {
  const { items, groupBy, having, windows, qualify } = select;
  const expressions: Expression[] = [];
  for (const { expression } of items) expressions.push(expression);
  if (select.where && where === 'withWhere') expressions.push(select.where.body);
  if (groupBy) pushAll(expressions, flatMap(groupBy.elements, keysOf));
  if (having) expressions.push(having.body);
  if (windows) for (const { specification } of windows.body) pushAll(expressions, windowOperands(specification));
  if (qualify) expressions.push(qualify.body);
  return expressions;
}

export function present<T>(items: readonly (T | undefined)[]): T[] {
  return items.filter((item) => item !== undefined);
}
