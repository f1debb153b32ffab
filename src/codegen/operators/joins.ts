import { updates } from '../../plan/changes.js';
import { columnOf, inputsReadBy } from '../../plan/columns.js';
import type { IntervalJoin, JoinKey, JoinNode, WindowJoin } from '../../plan/nodes.js';
import { FunctionWriter, type Row } from '../function-writer.js';
import { pascalCase } from '../names.js';
import { findLeaf, forEachLeaf, keyedType, newKeyed, toKey, type KeyedShape } from './keys.js';
import { INSERT, kindParameter, millis, objectOf, type Operator, type OperatorSite } from './operator.js';
import { StoredRows } from './stored-rows.js';

/** What the kinds of join share: the rows of both sides, and the functions that test and emit a pair. */
export class JoinCode {
  readonly name: string;
  readonly left: StoredRows;
  readonly right: StoredRows;
  readonly matches: string;
  readonly emit: string;
  readonly keepsLeft: boolean;
  readonly keepsRight: boolean;

  constructor(
    private readonly node: JoinNode,
    private readonly site: OperatorSite,
  ) {
    const { module } = site;
    const width = node.left.columns.length;
    const needed = [...module.graph.neededOf(node)].filter((index) => node.type !== 'mark' || index < width);
    const read = [...needed, ...node.conditions.flatMap(inputsReadBy)];
    // A NULL key matches nothing, not even another.
    const hasKey = node.keys.some(mayMatchNothing) ? [{ name: 'hasKey', type: 'boolean' }] : [];
    this.name = module.names.claim(node.kind);
    this.left = new StoredRows(
      module,
      'LeftRow',
      node.left,
      read.filter((index) => index < width),
      hasKey,
    );
    this.right = new StoredRows(
      module,
      'RightRow',
      node.right,
      read.flatMap((index) => (index < width ? [] : [index - width])),
    );
    this.matches = module.names.claim('isMatch');
    this.emit = module.names.claim('emitPair');
    this.keepsLeft = node.type === 'left' || node.type === 'full';
    this.keepsRight = node.type === 'right' || node.type === 'full';
  }

  /** The row's keys as values and as Map keys, and the object to keep. */
  prepare(row: Row, writer: FunctionWriter, position: number): { values: string[]; keys: string[]; stored: string } {
    const scalars = this.node.keys.map(({ left, right }) => (position ? right : left));
    const values = scalars.map((key) => writer.value(key, row, 'join key'));
    const hasKey = values
      .flatMap((code, index) => (mayMatchNothing(this.node.keys[index] as JoinKey) ? [`${code} !== null`] : []))
      .join(' && ');
    const keys = scalars.map(({ type }, index) => toKey(values[index] ?? '', type, writer));
    return { values, keys, stored: position ? this.right.store(row) : this.left.store(row, [hasKey]) };
  }

  declare(padded: { left: boolean; right: boolean }): string[] {
    const { node, site } = this;
    const testing = new FunctionWriter(site.module);
    const [left, pair] = this.pairOf(testing, { left: false, right: false });
    const hasKey = node.keys.some(mayMatchNothing) ? [`${left}.hasKey`] : [];
    testing.line(
      `return ${[...hasKey, ...node.conditions.map((condition) => `(${testing.condition(condition, pair)})`)].join(' && ') || 'true'};`,
    );
    const emitting = new FunctionWriter(site.module);
    const kind = node.kind === 'windowJoin' || node.kind === 'intervalJoin' ? INSERT : kindParameter(emitting);
    const [, row, right] = this.pairOf(emitting, padded);
    const width = node.left.columns.length;
    const marked: Row = (index) => (index < width ? row(index) : `(${right} !== null)`);
    site.passOn(node, node.type === 'mark' ? marked : row, emitting, updates(node) ? kind : INSERT);
    return [testing.render(this.matches, 'boolean'), emitting.render(this.emit)];
  }

  private pairOf(
    writer: FunctionWriter,
    padded: { left: boolean; right: boolean },
  ): [left: string, row: Row, right: string] {
    const width = this.node.left.columns.length;
    const left = writer.parameter('left', this.left.type + (padded.left ? ' | null' : ''));
    const right = writer.parameter('right', this.right.type + (padded.right ? ' | null' : ''));
    const [leftRow, rightRow] = [
      this.left.read(left, writer, padded.left),
      this.right.read(right, writer, padded.right),
    ];
    return [left, (index) => (index < width ? leftRow(index) : rightRow(index - width)), right];
  }
}

function mayMatchNothing({ left, nullsMatch }: JoinKey): boolean {
  return left.type.nullable && !nullsMatch;
}

export function windowJoin(node: WindowJoin, site: OperatorSite): Operator {
  const { module } = site;
  const join = new JoinCode(node, site);
  const sidesType = module.declareInterface('JoinSides', [
    { name: 'left', type: `${join.left.type}[]` },
    { name: 'right', type: `${join.right.type}[]` },
  ]);
  const keys = node.keys.map(({ left, right }) => ({
    name: columnOf(left, node.left)?.name ?? 'join key',
    type: { ...left.type, nullable: left.type.nullable || right.type.nullable },
  }));
  const shape: KeyedShape = { keys, leafType: sidesType, newLeaf: '{ left: [], right: [] }' };
  return {
    timed: { name: join.name, time: node.window.time },
    receive(row, writer, position) {
      const prepared = join.prepare(row, writer, position);
      const end = row(position ? node.rightEnd : node.leftEnd);
      // The rows keep their own start, so the window needs none.
      const window = writer.declare('by key', `${join.name}.contentOf(${end}, ${end})`);
      writer.when([`${window} !== null`], () =>
        writer.line(
          `${findLeaf(window, shape, prepared.keys, 'sides', writer)}.${position ? 'right' : 'left'}.push(${prepared.stored});`,
        ),
      );
    },
    declare() {
      const writer = new FunctionWriter(module);
      const type = keyedType(shape, writer);
      forEachLeaf(writer.parameter('by key', type), shape, 'sides', writer, (sides) =>
        writePairs(sides, node, join, writer),
      );
      const emit = module.names.claim(`emit${pascalCase(join.name)}`);
      const options = objectOf({ zone: writer.zoneOf(node.window), create: `() => (${newKeyed(shape)})`, emit });
      const padded = { left: join.keepsRight, right: join.keepsLeft || node.type === 'semi' || node.type === 'anti' };
      return [
        `const ${join.name} = new ${module.runtime('AssignedWindows')}${module.ts(`<${type}>`)}(job, ${options});`,
        writer.render(emit),
        ...join.declare(padded),
      ];
    },
  };
}

function writePairs(sides: string, { type }: WindowJoin, join: JoinCode, writer: FunctionWriter): void {
  const [left, right] = [writer.name('left'), writer.name('right')];
  const unmatched = join.keepsRight ? writer.declare('unmatched', `new Set(${sides}.right)`) : undefined;
  writer.block(`for (const ${left} of ${sides}.left)`, () => {
    const isMatch = `(${right}) => ${join.matches}(${left}, ${right})`;
    if (type === 'semi' || type === 'anti')
      return writer.line(
        `if (${type === 'anti' ? '!' : ''}${sides}.right.some(${isMatch})) ${join.emit}(${left}, null);`,
      );
    const partners = writer.declare('partners', `${sides}.right.filter(${isMatch})`);
    writer.block(`for (const ${right} of ${partners})`, () => {
      if (unmatched) writer.line(`${unmatched}.delete(${right});`);
      writer.line(`${join.emit}(${left}, ${right});`);
    });
    if (join.keepsLeft) writer.line(`if (${partners}.length === 0) ${join.emit}(${left}, null);`);
  });
  if (unmatched) writer.line(`for (const ${right} of ${unmatched}) ${join.emit}(null, ${right});`);
}

export function intervalJoin(node: IntervalJoin, site: OperatorSite): Operator {
  const { module } = site;
  const join = new JoinCode(node, site);
  return {
    timed: { name: join.name, time: node.time },
    receive(row, writer, position) {
      const { keys, stored } = join.prepare(row, writer, position);
      const [input, column] = position ? [node.right, node.rightTime] : [node.left, node.leftTime];
      const time = row(column) + (input.columns[column]?.type.nullable ? writer.ts('!') : '');
      keys.forEach((key, index) => writer.line(`${join.name}.key[${index}] = ${key};`));
      writer.line(`${join.name}.${position ? 'addRight' : 'addLeft'}(${time}, ${stored});`);
    },
    declare() {
      const { keepsLeft, keepsRight, matches, emit } = join;
      const options = objectOf({
        lower: millis(node.lower),
        upper: millis(node.upper),
        keepsLeft: keepsLeft && 'true',
        keepsRight: keepsRight && 'true',
        matches,
        emit,
      });
      const types = module.ts(`<${join.left.type}, ${join.right.type}>`);
      return [
        `const ${join.name} = new ${module.runtime('IntervalJoin')}${types}(job, ${options});`,
        ...join.declare({ left: keepsRight, right: keepsLeft }),
      ];
    },
  };
}
