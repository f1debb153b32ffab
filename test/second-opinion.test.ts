import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Parser } from 'node-sql-parser/build/flinksql.js';
import { parseScript } from '../src/syntax/parse.js';
import { dotted, type Expression, type Select } from '../src/syntax/tree/index.js';

/** The parts of node-sql-parser's tree that these queries use. */
interface TheirNode {
  type: string;
  operator?: string;
  left: TheirNode;
  right: TheirNode;
  table?: string;
  column?: string;
  value?: unknown;
  name?: string;
  args: { expr: TheirNode };
}

function theirs(node: TheirNode): unknown {
  if (node.type === 'binary_expr') return [node.operator, theirs(node.left), theirs(node.right)];
  if (node.type === 'aggr_func') return [node.name, theirs(node.args.expr)];
  return node.type === 'column_ref' ? [node.table, node.column].filter(Boolean).join('.') : String(node.value);
}

function ours(node: Expression): unknown {
  if (node.kind === 'parenthesized') return ours(node.inner);
  if (node.kind === 'binary') return [node.operator, ours(node.left), ours(node.right)];
  if (node.kind === 'logical') return node.operands.map(ours).reduce((left, right) => [node.operator, left, right]);
  if (node.kind === 'call') return [node.key, ...node.args.map(ours)];
  return node.kind === 'name' ? dotted(node) : (node as { value: string }).value;
}

const { arithmetic } = fc.letrec<{ arithmetic: string }>((tie) => ({
  arithmetic: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('a', 't.b', '`c`', '7'),
    fc.tuple(tie('arithmetic'), fc.constantFrom('+', '-', '*', '/'), tie('arithmetic')).map((parts) => parts.join(' ')),
    tie('arithmetic').map((inner) => `(${inner})`),
  ),
}));
const comparison = fc
  .tuple(arithmetic, fc.constantFrom('=', '<', '>=', '<>'), arithmetic)
  .map((parts) => parts.join(' '));

test('node-sql-parser finds the same tree in the queries that both can read', () => {
  const parser = new Parser();
  const property = fc.property(
    arithmetic,
    arithmetic,
    fc.array(comparison, { minLength: 1, maxLength: 3 }),
    fc.constantFrom('AND', 'OR'),
    (key, summed, conditions, operator) => {
      const sql = `SELECT ${key} AS k, SUM(t.b * ${summed}) total FROM shop.orders AS t WHERE ${conditions.join(` ${operator} `)}`;
      const their = parser.astify(sql, { database: 'flinksql' }) as unknown as {
        columns: { expr: TheirNode; as: string }[];
        where: TheirNode;
      };
      const our = (parseScript(sql).statements[0] as { query: Select }).query;
      expect(our.items.map(({ expression, alias }) => [ours(expression), alias?.name])).toEqual(
        their.columns.map(({ expr, as }) => [theirs(expr), as]),
      );
      expect(our.where && ours(our.where.body)).toEqual(theirs(their.where));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 150 });
});
