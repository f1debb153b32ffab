import type { Span } from '../source/span.js';
import type { Call, Case, Expression, Literal, Logical, Name } from '../syntax/tree/index.js';
import { withoutParentheses } from '../syntax/walk.js';

/*
 * Flink's parser and validator turn some spellings into others, and then match a SELECT's expressions with its GROUP BY
 * keys. So these are one key. Pairs that only mean the same, such as SUBSTR and SUBSTRING, are two.
 */

const EXTRACTED_UNITS: ReadonlyMap<string, string> = new Map([
  ...['YEAR', 'QUARTER', 'MONTH', 'WEEK', 'HOUR', 'MINUTE', 'SECOND'].map((unit) => [unit, unit] as const),
  ['DAYOFMONTH', 'DAY'],
  ['DAYOFWEEK', 'DOW'],
  ['DAYOFYEAR', 'DOY'],
]);

/** The node as Flink compares it. Its operands are as they were written. */
export function standardSpelling(expression: Expression): Expression {
  const node = withoutParentheses(expression);
  switch (node.kind) {
    case 'literal':
      return standardLiteral(node);
    case 'unary':
      return (node.operator !== 'NOT' && signedNumber(node.operator, node.operand)) || node;
    case 'logical':
      return flattened(node);
    case 'case':
      return searchedCase(node);
    case 'call':
      return node.over ? node : standardCall(node);
    default:
      return node;
  }
}

function standardLiteral(node: Literal): Literal {
  let { value } = node;
  if (node.type === 'number') value = value.toUpperCase().replace(/^0+/, '').replace(/\.$/, '');
  else if (node.type === 'timestamp' || node.type === 'time') value = value.replace(/\.0*$|(?<=\.\d*[1-9])0+$/, '');
  return value === node.value ? node : { ...node, value };
}

/** A sign before a number is part of the literal. */
function signedNumber(sign: '+' | '-', operand: Expression): Literal | undefined {
  const number = standardSpelling(operand);
  if (number.kind !== 'literal' || number.type !== 'number') return undefined;
  return sign === '+' ? number : { ...number, value: `-${number.value}`.replace('--', '') };
}

/** AND and OR group from the left, so parentheses there change nothing. */
function flattened(node: Logical): Logical {
  const [head, ...rest] = node.operands;
  const first = head && withoutParentheses(head);
  if (first?.kind !== 'logical' || first.operator !== node.operator) return node;
  return { ...node, operands: [...flattened(first).operands, ...rest] };
}

function searchedCase({ start, end, operand, branches, otherwise }: Case): Case {
  const span = { start, end };
  const conditionOf = (values: readonly Expression[]): readonly Expression[] => {
    const [only] = values;
    if (!operand || !only) return values;
    if (values.length === 1) return [equality(operand, only, span)];
    const list: Expression = { ...span, kind: 'constructor', type: 'list', items: values };
    return [{ ...span, kind: 'in', operand, negated: false, values: list }];
  };
  return {
    ...span,
    kind: 'case',
    branches: branches.map(({ when, then }) => ({ when: conditionOf(when), then })),
    otherwise: otherwise ?? literal('null', 'NULL', span),
  };
}

function standardCall(node: Call): Expression {
  const { key, args } = node;
  const unit = EXTRACTED_UNITS.get(key);
  const keyword = (word: string): Expression => ({ start: node.start, end: node.end, kind: 'keyword', word });
  if (unit) return { ...node, key: 'EXTRACT', args: [keyword(unit), keyword('FROM'), ...args] };
  if (key === 'CEILING') return { ...node, key: 'CEIL' };
  if (key !== 'SUBSTRING' && key !== 'TRIM' && key !== 'NULLIF') return node;
  const values = args.filter(({ kind }) => kind !== 'keyword');
  const [first, second] = values;
  if (key === 'SUBSTRING' || !first) return { ...node, args: values };
  if (key === 'TRIM') {
    const side = args[0]?.kind === 'keyword' && args[0].word !== 'FROM' ? args[0] : keyword('BOTH');
    return { ...node, args: [side, ...(second ? values : [literal('string', ' ', node), first])] };
  }
  if (!second) return node;
  const branch = { when: [equality(first, second, node)], then: literal('null', 'NULL', node) };
  return { start: node.start, end: node.end, kind: 'case', branches: [branch], otherwise: first };
}

function equality(left: Expression, right: Expression, { start, end }: Span): Expression {
  return { start, end, kind: 'binary', operator: '=', left, right };
}

function literal(type: Literal['type'], value: string, { start, end }: Span): Literal {
  return { start, end, kind: 'literal', type, value };
}

/** What Flink turns a node into after validation. It then looks for keys again, but leaves the keys as they were written. */
export function convertedSpelling(node: Expression): Expression | undefined {
  const span = { start: node.start, end: node.end };
  const call = (key: string, args: readonly Expression[]): Expression => {
    const name: Name = { ...span, kind: 'name', parts: [{ ...span, name: key, form: 'plain' }] };
    return { ...span, kind: 'call', name, key, args, distinct: false };
  };
  if (node.kind === 'binary' && node.operator === '%') return call('MOD', [node.left, node.right]);
  if (node.kind === 'like' && node.negated)
    return { ...span, kind: 'unary', operator: 'NOT', operand: { ...node, negated: false } };
  if (node.kind !== 'call') return undefined;
  if (node.key === 'CHARACTER_LENGTH') return call('CHAR_LENGTH', node.args);
  return node.key === 'SQRT' ? call('POWER', [...node.args, literal('number', '0.5', span)]) : undefined;
}
