import { columnAt } from '../../plan/columns.js';
import type { Accumulation, Aggregate } from '../../plan/nodes.js';
import { FunctionWriter, type Row } from '../function-writer.js';
import type { ModuleWriter } from '../module-writer.js';
import { camelCase, Names } from '../names.js';
import { accumulatorOf, isOrderFree, type Accumulator } from './accumulators.js';

interface Measured {
  readonly measure: Accumulation;
  readonly accumulator: Accumulator;
}

/** The accumulators of one group of an aggregate: those that some later step reads. */
export class Group {
  readonly type: string;
  /** The functions that make a group, and that merge one into another. */
  readonly create: string;
  private readonly mergeName: string;
  private merges = false;
  /** By the aggregate's column. */
  private readonly measured = new Map<number, Measured>();

  constructor(
    private readonly module: ModuleWriter,
    private readonly node: Aggregate,
  ) {
    const fieldNames = new Names();
    const first = 3 + node.keys.length;
    node.measures.forEach((measure, position) => {
      if (measure.kind === 'grouping' || !module.graph.neededOf(node).has(first + position)) return;
      const [argument] = measure.args;
      const of = argument?.kind === 'input' ? columnAt(node.input, argument.index).name : '';
      const field = fieldNames.claim(camelCase(`${measure.distinct ? 'distinct' : measure.kind} ${of}`));
      fieldNames.claim(`${field}Seen`);
      this.measured.set(first + position, { measure, accumulator: accumulatorOf(measure, field) });
    });
    const types = new FunctionWriter(module);
    this.type = module.declareInterface(
      'Group',
      this.all.flatMap(({ accumulator }) => accumulator.fields(types)),
    );
    this.create = module.names.claim(`new${this.type}`);
    this.mergeName = module.names.claim(`merge${this.type}`);
  }

  get isOrderFree(): boolean {
    return this.all.every(({ measure }) => isOrderFree(measure));
  }

  /** Its size does not grow with its rows, so a copy is cheap. */
  get isSmall(): boolean {
    return this.all.every(({ measure }) => !measure.distinct && measure.kind !== 'collect');
  }

  get merge(): string {
    this.merges = true;
    return this.mergeName;
  }

  /** Computes the row's arguments now, so that a row that fails changes no state. The result adds them to a group. */
  prepare(row: Row, writer: FunctionWriter): (group: string) => void {
    const steps = this.all.map(({ measure, accumulator }) => {
      const filter = measure.filter && writer.declare('counts', writer.condition(measure.filter, row));
      const args = measure.args.map((argument) => writer.value(argument, row, 'argument'));
      const present = accumulator.takesNulls
        ? []
        : args.flatMap((code, index) => (measure.args[index]?.type.nullable ? [`${code} !== null`] : []));
      return { accumulator, args, conditions: filter ? [filter, ...present] : present };
    });
    return (group) => {
      for (const { accumulator, args, conditions } of steps)
        writer.when(conditions, () => accumulator.add(group, args, writer));
    };
  }

  result(column: number, group: string, writer: FunctionWriter): string {
    const { name, type } = columnAt(this.node, column);
    const code = this.measured.get(column)?.accumulator.result(group, writer) ?? 'null';
    return /^[\w.]+$/.test(code) && !type.nullable ? code : writer.declare(name, code, writer.typeOf(type));
  }

  /** Call it last: only then is it known whether anything merges. */
  declare(): string[] {
    const creating = new FunctionWriter(this.module);
    const fields = this.all.flatMap(({ accumulator }) => accumulator.fields(creating));
    creating.line(`return { ${fields.map(({ name, initial }) => `${name}: ${initial}`).join(', ')} };`);
    if (!this.merges) return [creating.render(this.create, this.type)];
    const merging = new FunctionWriter(this.module);
    const [into, from] = [merging.parameter('into', this.type), merging.parameter('from', this.type)];
    for (const { accumulator } of this.all) accumulator.merge(into, from, merging);
    return [creating.render(this.create, this.type), merging.render(this.mergeName)];
  }

  private get all(): Measured[] {
    return [...this.measured.values()];
  }
}
