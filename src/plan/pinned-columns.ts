import type { Expression } from '../syntax/tree/index.js';
import { operandsOf, walk, withoutParentheses } from '../syntax/walk.js';
import { CONDITIONAL_FUNCTIONS } from '../analysis/functions.js';

interface PredicateTerms<Subject> {
  /** The subject that an expression is, if it is one: a column, a bound or a key. */
  subjectOf(expression: Expression): Subject | undefined;
  /** The same number for equal expressions. */
  idOf(expression: Expression): number;
}

/** Stands for a value that is not known, and so may equal any other. */
const ANY_VALUE = -1;
const NULL_VALUE = -2;

/**
 * The subjects that a predicate may leave one value. Flink's planner drops such a column from a GROUP BY below the
 * predicate. It simplifies predicates first, so this errs towards yes.
 */
export function pinnedBy<Subject>(predicate: Expression, terms: PredicateTerms<Subject>): Set<Subject> {
  const subjects = new Set<Subject>();
  pins(predicate, false, terms).forEach((_, subject) => subjects.add(subject));
  return subjects;
}

/** Each pinned subject with its value's id. */
type Pins<Subject> = ReadonlyMap<Subject, number>;

const NO_PINS: Pins<never> = new Map<never, number>();

function pins<Subject>(expression: Expression, negated: boolean, terms: PredicateTerms<Subject>): Pins<Subject> {
  const node = withoutParentheses(expression);
  const pin = (operand: Expression, value: number): [Subject, number][] =>
    subjectsUnder(operand, terms).map((subject) => [subject, value]);
  if (node.kind === 'unary' && node.operator === 'NOT') return pins(node.operand, !negated, terms);
  if (node.kind === 'logical') {
    const each = node.operands.map((operand) => pins(operand, negated, terms));
    if ((node.operator === 'OR') !== negated) return each.reduce(sharedPins);
    const all = new Map<Subject, number>();
    for (const found of each) found.forEach((value, subject) => all.set(subject, value));
    for (const subject of narrowedToPoints(node.operands, terms)) all.set(subject, ANY_VALUE);
    return all;
  }
  if (node.kind === 'is') {
    if (node.test !== 'NULL') return pins(node.operand, negated !== (node.negated !== (node.test === 'FALSE')), terms);
    return node.negated === negated ? new Map(pin(node.operand, NULL_VALUE)) : NO_PINS;
  }
  if (isConditional(node) || operandsOf(node).some(isConditional)) return new Map(pin(node, ANY_VALUE));
  const equal = equatedOperands(node, negated, terms);
  if (!equal) return NO_PINS;
  const [left, right] = equal;
  return new Map([...pin(left, terms.idOf(right)), ...pin(right, terms.idOf(left))]);
}

/** The two expressions that a comparison says are equal. */
function equatedOperands(
  node: Expression,
  negated: boolean,
  terms: PredicateTerms<unknown>,
): [Expression, Expression] | undefined {
  if (node.kind === 'binary') {
    const equalities = negated ? ['<>', 'IS DISTINCT FROM'] : ['=', 'IS NOT DISTINCT FROM'];
    return equalities.includes(node.operator) ? [node.left, node.right] : undefined;
  }
  if ((node.kind !== 'in' && node.kind !== 'between') || node.negated !== negated) return undefined;
  const list =
    node.kind === 'between'
      ? [node.low, node.high]
      : node.values.kind === 'constructor'
        ? node.values.items
        : [node.values];
  const [first] = list;
  return first && list.every((item) => terms.idOf(item) === terms.idOf(first)) ? [node.operand, first] : undefined;
}

/** Under OR, a subject stays pinned only if every branch pins it alike. */
function sharedPins<Subject>(left: Pins<Subject>, right: Pins<Subject>): Pins<Subject> {
  return new Map(
    [...left].filter(
      ([subject, value]) =>
        right.get(subject) === value ||
        (right.has(subject) && (value === ANY_VALUE || right.get(subject) === ANY_VALUE)),
    ),
  );
}

/** `k >= 1 AND k <= 1`, or `k IN (1, 2) AND k <> 2`: two conditions that compare a subject with the same value. */
function narrowedToPoints<Subject>(conditions: readonly Expression[], terms: PredicateTerms<Subject>): Subject[] {
  const compared = new Map<Subject, Expression[][]>();
  for (const condition of conditions) {
    const subjects: Subject[] = [];
    const literals: Expression[] = [];
    walk(condition, (node) => {
      const subject = terms.subjectOf(node);
      if (subject !== undefined) subjects.push(subject);
      else if (node.kind === 'literal') literals.push(node);
      return subject === undefined && node.kind !== 'call' && node.kind !== 'interval';
    });
    const subject = subjects.at(0);
    if (subject === undefined || subjects.some((other) => other !== subject)) continue;
    const earlier = compared.get(subject);
    if (earlier) earlier.push(literals);
    else compared.set(subject, [literals]);
  }
  const narrowed: Subject[] = [];
  compared.forEach((lists, subject) => {
    if (lists.length < 2) return;
    const values = lists.flatMap((literals) => [...new Set(literals.map((literal) => terms.idOf(literal)))]);
    if (new Set(values).size < values.length) narrowed.push(subject);
  });
  return narrowed;
}

/** The subjects that the planner can uncover in an operand: under casts and conditions, but not under functions. */
function subjectsUnder<Subject>(operand: Expression, terms: PredicateTerms<Subject>): Subject[] {
  const subjects: Subject[] = [];
  walk(operand, (node) => {
    const subject = terms.subjectOf(node);
    if (subject !== undefined) subjects.push(subject);
    return subject === undefined && !hidesOperands(node);
  });
  return subjects;
}

function hidesOperands(node: Expression): boolean {
  if (node.kind === 'binary') return /^(?:[-+*/%]|\|\|)$/.test(node.operator);
  return node.kind === 'index' || node.kind === 'field' || (node.kind === 'call' && !isConditional(node));
}

function isConditional(expression: Expression): boolean {
  const node = withoutParentheses(expression);
  return node.kind === 'case' || (node.kind === 'call' && CONDITIONAL_FUNCTIONS.has(node.key));
}
