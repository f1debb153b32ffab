import { inputAt } from '../../plan/columns.js';
import type { Scan, Upserts } from '../../plan/nodes.js';
import { FunctionWriter, type Row } from '../function-writer.js';
import { camelCase, pascalCase } from '../names.js';
import { keyedOptions, writeKey } from './keyed.js';
import { kindParameter, objectOf, type OperatorSite } from './operator.js';
import { StoredRows } from './stored-rows.js';

/** Turns an upsert table's rows into changes that name the row which they take back. */
export class UpsertCode {
  private readonly name: string;
  private readonly stored: StoredRows;

  constructor(
    private readonly node: Scan,
    private readonly upserts: Upserts,
    private readonly site: OperatorSite,
  ) {
    const { module } = site;
    this.name = module.names.claim(camelCase(`latest ${node.table.name}`));
    this.stored = new StoredRows(module, `Latest${pascalCase(node.table.name)}`, node, module.graph.neededOf(node));
    module.layout.push(`LatestRows ${node.table.primaryKey.join()}`);
  }

  /** It comes before any column is computed, since a deletion may hold nothing but its key. */
  writeRemoval(field: Row, kind: string, writer: FunctionWriter): void {
    const { fields, primaryKey } = this.node.table;
    const keys = primaryKey.map((index) => inputAt({ columns: fields }, index));
    if (this.upserts.ignoresBefore) writer.line(`if (${kind} === ${writer.runtime('UPDATE_BEFORE')}) return;`);
    writeKey(this.name, keys, this.upserts.ttl, field, writer);
    writer.line(`if (${writer.runtime('retracts')}(${kind})) return ${this.name}.remove();`);
  }

  writePut(row: Row, writer: FunctionWriter): void {
    writer.line(`${this.name}.put(${this.stored.store(row)});`);
  }

  declare(): string[] {
    const { node, stored, site } = this;
    const { module } = site;
    const table = pascalCase(node.table.name);
    const [same, emit] = [module.names.claim(`isSame${table}`), module.names.claim(`pass${table}`)];
    const writer = new FunctionWriter(module);
    const kind = kindParameter(writer);
    site.passOn(node, stored.read(writer.parameter('row', stored.type), writer), writer, kind);
    const options = objectOf({ ...keyedOptions(node.table.primaryKey.length, this.upserts.ttl), same, emit });
    return [
      `const ${this.name} = new ${module.runtime('LatestRows')}${module.ts(`<${stored.type}>`)}(job, ${options});`,
      stored.sameFunction(same, module),
      writer.render(emit),
    ];
  }
}
