import { inputAt } from '../../plan/columns.js';
import type { Scalar } from '../../plan/expressions/index.js';
import type { Aggregate, Sessions, WindowShape } from '../../plan/nodes.js';
import { FunctionWriter, lazyRow, type Row } from '../function-writer.js';
import type { ModuleWriter } from '../module-writer.js';
import { pascalCase } from '../names.js';
import { groupRow } from './aggregate.js';
import { Group } from './groups.js';
import { withWallTime } from './in-line.js';
import { fromKey, keyType, toKey } from './keys.js';
import { boundValue, millis, objectOf, type Operator, type OperatorSite } from './operator.js';
import { StoredRows } from './stored-rows.js';

/** The runtime's SessionWindows, whatever its sessions hold. */
class SessionCode {
  readonly name: string;

  constructor(
    private readonly module: ModuleWriter,
    private readonly window: WindowShape,
    private readonly keys: readonly Scalar[],
  ) {
    this.name = module.names.claim('sessions');
  }

  /** Writes the code that finds the row's session, and `writeInside` for a row that is not late. */
  find(row: Row, time: string, writer: FunctionWriter, writeInside: (content: string) => void): void {
    const keys = this.keys.map((key) => toKey(writer.value(key, row, 'session key'), key.type, writer));
    keys.forEach((key, index) => writer.line(`${this.name}.key[${index}] = ${key};`));
    const content = writer.declare('session', `${this.name}.groupAt(${time})`);
    writer.when([`${content} !== null`], () => writeInside(content));
  }

  declare(
    content: { type: string; create: string; merge: string },
    writeEmit: (session: { group: string; start: string; end: string; key: Row }, writer: FunctionWriter) => void,
  ): string[] {
    const { module, window } = this;
    const writer = new FunctionWriter(module);
    const keyTuple = `[${this.keys.map(({ type }) => keyType(type, writer)).join(', ')}]`;
    const [group, keys] = [writer.parameter('session', content.type), writer.parameter('keys', keyTuple)];
    const [start, end] = [writer.parameter('start', 'number'), writer.parameter('end', 'number')];
    const key = lazyRow((index) =>
      fromKey(writer.declare('session key', `${keys}[${index}]`), (this.keys[index] as Scalar).type, writer),
    );
    writeEmit({ group, start, end, key }, writer);
    const emit = module.names.claim(`emit${pascalCase(this.name)}`);
    const options = objectOf({
      gap: millis(window.size),
      zone: writer.zoneOf(window),
      create: content.create,
      merge: content.merge,
      emit,
    });
    return [
      `const ${this.name} = new ${module.runtime('SessionWindows')}${module.ts(`<${keyTuple}, ${content.type}>`)}(job, ${options});`,
      writer.render(emit),
    ];
  }
}

/** Each session holds one group of accumulators. */
export function sessionAggregate(node: Aggregate, site: OperatorSite): Operator {
  const sessions = new SessionCode(site.module, node.window, node.keys);
  const group = Group.ofWindow(site.module, node);
  return {
    timed: { name: sessions.name, time: node.window.time },
    receive(row, writer, _, kind) {
      const add = group.prepare(row, writer, kind);
      sessions.find(row, row(node.end), writer, add);
    },
    declare: () => [
      ...sessions.declare(group, (session, writer) =>
        site.passOn(node, groupRow(node, group, session, writer), writer),
      ),
      ...group.declare(),
    ],
  };
}

/** Each session holds its rows, which it emits in the order in which they came. */
export function sessionRows(node: Sessions, site: OperatorSite): Operator {
  const { module } = site;
  const { input, window } = node;
  const width = input.columns.length;
  const sessions = new SessionCode(
    module,
    window,
    node.partitionBy.map((index) => inputAt(input, index)),
  );
  const kept = [...module.graph.neededOf(node)].filter((index) => index < width);
  const rows = new StoredRows(module, 'SessionRow', input, kept, [{ name: 'arrival', type: 'number' }]);
  const content = {
    type: `${rows.type}[]`,
    create: '() => []',
    merge: '(into, from) => { for (const row of from) into.push(row); }',
  };
  return {
    timed: { name: sessions.name, time: window.time },
    receive(row, writer) {
      withWallTime(node, row, writer, (time) => {
        const stored = rows.store(row, ['job.rowsRead']);
        sessions.find(row, time, writer, (session) => writer.line(`${session}.push(${stored});`));
      });
    },
    declare: () =>
      sessions.declare(content, ({ group, start, end }, writer) => {
        const stored = writer.name('row');
        writer.block(`for (const ${stored} of ${group}.sort((x, y) => x.arrival - y.arrival))`, () => {
          const columns = rows.read(stored, writer);
          const row = lazyRow((index) =>
            index < width ? columns(index) : boundValue(index - width, window, start, end, writer),
          );
          site.passOn(node, row, writer);
        });
      }),
  };
}
