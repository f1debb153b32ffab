import { columnAt, inputsReadBy } from '../../plan/columns.js';
import type { Scalar } from '../../plan/expressions/index.js';
import { fieldsRead } from '../../plan/graph.js';
import type { Scan } from '../../plan/nodes.js';
import { quoted } from '../expressions/index.js';
import { FunctionWriter, lazyRow } from '../function-writer.js';
import { camelCase, pascalCase } from '../names.js';
import type { OperatorSite } from './operator.js';

/** Where a table's rows enter the query. */
export class TableCode {
  /** The variable that holds its watermark, and the function that takes a row. */
  readonly progress: string;
  readonly read: string;
  /** The fields that `read` takes, as indexes into the table's. */
  readonly fields: readonly number[];
  private readonly writer: FunctionWriter;

  constructor(
    readonly node: Scan,
    /** Unique among the query's tables. */
    readonly name: string,
    private readonly site: OperatorSite,
  ) {
    const { module } = site;
    this.progress = module.names.claim(camelCase(name));
    this.read = module.names.claim(`read${pascalCase(name)}`);
    this.fields = fieldsRead(node, module.graph);
    this.writer = new FunctionWriter(module);
  }

  write(): void {
    const { node, writer } = this;
    const parameters = new Map(
      this.fields.map((index) => [index, writer.columnParameter(columnAt({ columns: node.table.fields }, index))]),
    );
    const row = lazyRow((index) =>
      writer.value(
        node.expressions[index] as Scalar,
        (field) => parameters.get(field) ?? '',
        columnAt(node, index).name,
      ),
    );
    if (!node.watermark) return this.site.passOn(node, row, writer);

    const { column, expression } = node.watermark;
    if (node.expressions[column]?.type.nullable) {
      const message = `the event time ${columnAt(node, column).name} is NULL`;
      writer.line(`if (${row(column)} === null) throw new ${writer.runtime('RowError')}(${quoted(message)});`);
    }
    inputsReadBy(expression).forEach((index) => row(index));
    const watermark = writer.value(expression, row, 'watermark');
    this.site.passOn(node, row, writer);
    // Flink's watermark starts at 0, so one at or before 1970 is never sent.
    const conditions = [...(expression.type.nullable ? [`${watermark} !== null`] : []), `${watermark} > 0`];
    writer.line(`if (${conditions.join(' && ')}) job.raiseWatermark(${this.progress}, ${watermark});`);
  }

  /** Call it last: only then is it known whether anything reads the clock. */
  render(): string {
    return this.writer.render(this.read, 'void', [
      ...(this.site.module.usesClock ? ['job.tick();'] : []),
      'job.rowsRead++;',
    ]);
  }
}
