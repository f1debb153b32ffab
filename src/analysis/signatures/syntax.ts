import { wordSet } from '../../syntax/keywords.js';
import type {
  Between,
  Binary,
  Call,
  Case,
  Constructor,
  Expression,
  Index,
  InList,
  Interval,
  Is,
  Like,
  Logical,
  Unary,
} from '../../syntax/tree/index.js';
import type { FlinkVersion } from '../flink-versions.js';
import { NULL } from '../types/families.js';
import { unitOfInterval, type Constant } from '../types/literals.js';

export type Operator = Unary | Binary | Logical | Is | Between | Like | InList | Case | Interval | Index | Constructor;

/** What a reader of expressions makes of their parts: the binder types, and the plan builds scalars. */
export interface Reader<Value> {
  readonly flink: FlinkVersion;
  value(node: Expression): Value;
  condition(node: Expression): Value;
  constant(constant: Constant): Value;
  apply(name: string, args: readonly Value[]): Value;
}

/** Reads SQL's own syntax as calls of the names that the signatures have. */
export function readOperator<Value>(node: Operator, reader: Reader<Value>): Value {
  switch (node.kind) {
    case 'unary':
      if (node.operator === 'NOT') return reader.apply('NOT', [reader.condition(node.operand)]);
      return reader.apply(`UNARY ${node.operator}`, [reader.value(node.operand)]);
    case 'binary':
      return reader.apply(node.operator, [reader.value(node.left), reader.value(node.right)]);
    case 'logical':
      return reader.apply(
        node.operator,
        node.operands.map((operand) => reader.condition(operand)),
      );
    case 'is': {
      const { operand, test, negated } = node;
      const value = ['TRUE', 'FALSE', 'UNKNOWN'].includes(test) ? reader.condition(operand) : reader.value(operand);
      return reader.apply(`IS ${negated ? 'NOT ' : ''}${test === 'UNKNOWN' ? 'NULL' : test}`, [value]);
    }
    case 'between':
    case 'like':
    case 'in': {
      const test = readMembership(node, reader);
      return node.negated ? reader.apply('NOT', [test]) : test;
    }
    case 'case':
      return readCase(node, reader);
    case 'interval':
      return reader.apply('*', [reader.value(node.value), reader.constant(unitOfInterval(node, reader.flink))]);
    case 'index':
      return reader.apply('ITEM', [reader.value(node.operand), reader.value(node.index)]);
    case 'constructor':
      return reader.apply(
        node.type === 'list' ? 'ROW' : node.type.toUpperCase(),
        node.items.map((item) => reader.value(item)),
      );
  }
}

function readMembership<Value>(node: Between | Like | InList, reader: Reader<Value>): Value {
  const operand = reader.value(node.operand);
  if (node.kind === 'like') {
    const pattern = reader.value(node.pattern);
    return reader.apply(
      node.operator,
      node.escape ? [operand, pattern, reader.value(node.escape)] : [operand, pattern],
    );
  }
  if (node.kind === 'in') {
    const { values } = node;
    const items = values.kind === 'constructor' && values.type === 'list' ? values.items : [values];
    return reader.apply('IN', [operand, ...items.map((item) => reader.value(item))]);
  }
  const [low, high] = [reader.value(node.low), reader.value(node.high)];
  const between = reader.apply('BETWEEN', [operand, low, high]);
  return node.symmetric ? reader.apply('OR', [between, reader.apply('BETWEEN', [operand, high, low])]) : between;
}

function readCase<Value>(node: Case, reader: Reader<Value>): Value {
  const operand = node.operand && reader.value(node.operand);
  const args: Value[] = [];
  for (const { when, then } of node.branches) {
    const tests = when.map((item) =>
      operand ? reader.apply('=', [operand, reader.value(item)]) : reader.condition(item),
    );
    args.push(reader.apply('OR', tests), reader.value(then));
  }
  args.push(node.otherwise ? reader.value(node.otherwise) : reader.constant({ value: null, type: NULL }));
  return reader.apply('CASE', args);
}

/** These have signatures under names that a back-quoted call could spell. */
const OPERATOR_WORDS = wordSet('AND OR NOT CASE IN LIKE SIMILAR BETWEEN ITEM');

export function namesOperator({ key }: Call): boolean {
  return OPERATOR_WORDS.has(key) || !/^\w+$/.test(key);
}

/** Words that only separate a call's arguments. */
const SEPARATORS = wordSet('FROM FOR IN PLACING TO');

/** A call's arguments, and apart from them the words of its own syntax. */
export function readArguments<Value>(
  call: Call,
  reader: Pick<Reader<Value>, 'value' | 'condition'>,
): { args: Value[]; words: string[] } {
  const args: Value[] = [];
  const words = call.nulls ? [`${call.nulls} NULLS`] : [];
  for (const argument of call.args) {
    if (argument.kind === 'keyword') {
      if (!SEPARATORS.has(argument.word)) words.push(argument.word);
    } else if (argument.kind !== 'star' || call.key !== 'COUNT' || call.distinct)
      args.push(call.key === 'IF' && !args.length ? reader.condition(argument) : reader.value(argument));
  }
  return { args, words };
}
