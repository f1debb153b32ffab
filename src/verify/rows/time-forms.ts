import { formatTimestamp } from '../../runtime/values/index.js';
import type { Expression } from '../../syntax/tree/index.js';
import { withoutParentheses } from '../../syntax/walk.js';

/** How a column that is no timestamp holds a time. */
export type TimeForm =
  /** A count since 1970 UTC, in units of this many milliseconds. */
  | { readonly kind: 'epoch'; readonly unit: number }
  /** Local time, in a pattern of Java's. */
  | { readonly kind: 'text'; readonly pattern: string };

const PLAIN_TEXT: TimeForm = { kind: 'text', pattern: 'yyyy-MM-dd HH:mm:ss' };

/** If the expression makes a time out of one column, as `TO_TIMESTAMP_LTZ(ms, 3)` does: that column and its form. */
export function timeFormIn(node: Expression): { column: Expression; form: TimeForm } | undefined {
  if (node.kind === 'cast')
    return node.type.kind === 'scalar' && node.type.name.startsWith('TIMESTAMP')
      ? carrierOf(node.operand, PLAIN_TEXT)
      : undefined;
  if (node.kind !== 'call') return undefined;
  const [value, second] = node.args;
  if (!value) return undefined;
  const literal = second?.kind === 'literal' ? second : undefined;
  const text: TimeForm = literal?.type === 'string' ? { kind: 'text', pattern: literal.value } : PLAIN_TEXT;
  switch (node.key) {
    case 'TO_TIMESTAMP':
    case 'UNIX_TIMESTAMP':
      return carrierOf(value, text);
    case 'FROM_UNIXTIME':
      return carrierOf(value, { kind: 'epoch', unit: 1000 });
    case 'TO_TIMESTAMP_LTZ':
      if (literal?.type === 'string') return carrierOf(value, text);
      return carrierOf(value, { kind: 'epoch', unit: 10 ** (3 - Number(literal?.value ?? 3)) });
    default:
      return undefined;
  }
}

function carrierOf(expression: Expression, form: TimeForm): ReturnType<typeof timeFormIn> {
  const node = withoutParentheses(expression);
  if (node.kind === 'name') return { column: node, form };
  if (node.kind === 'cast') return carrierOf(node.operand, form);
  if (node.kind === 'call') {
    const [first] = node.args;
    return first && ['COALESCE', 'IFNULL', 'FLOOR', 'TRIM'].includes(node.key) ? carrierOf(first, form) : undefined;
  }
  if (node.kind !== 'binary' || form.kind !== 'epoch') return undefined;
  if (node.operator === '+' || node.operator === '-') return carrierOf(node.left, form);
  const [factor, rest] = node.left.kind === 'literal' ? [node.left, node.right] : [node.right, node.left];
  const amount = factor.kind === 'literal' ? Number(factor.value) : NaN;
  if (!(amount > 0)) return undefined;
  if (node.operator === '*') return carrierOf(rest, { kind: 'epoch', unit: form.unit * amount });
  return node.operator === '/' ? carrierOf(rest, { kind: 'epoch', unit: form.unit / amount }) : undefined;
}

/** The shortest step in milliseconds that the form can hold. */
export function stepOf(form: TimeForm): number {
  if (form.kind === 'epoch') return Math.max(1, form.unit);
  return form.pattern.includes('SSS') ? 1 : 1000;
}

export function formatPattern(wall: number, pattern: string): string {
  const [y = '', M, d, H, m, s, S = ''] = formatTimestamp(wall, 3).split(/\D/);
  const fields: Readonly<Record<string, string | undefined>> = { M, d, H, m, s };
  return pattern.replace(/'([^']*)'|([A-Za-z])\2*/g, (run, quoted?: string, letter?: string) => {
    if (letter === undefined) return quoted || "'";
    if (letter === 'S') return S.padEnd(run.length, '0').slice(0, run.length);
    if (letter === 'y' || letter === 'u') return run.length === 2 ? y.slice(2) : y;
    return fields[letter] ?? (letter === 'X' ? 'Z' : run);
  });
}
