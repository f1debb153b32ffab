import { BOUND_NAMES } from '../../src/analysis/windows.js';
import type { Column } from '../../src/analysis/columns.js';
import { spanOf, spansIn, type Span } from '../../src/source/span.js';
import { FreshNames, type Spelled } from '../../src/syntax/editing/fresh-names.js';
import { spelling, writtenName } from '../../src/syntax/editing/select-items.js';
import type { Expression, Name } from '../../src/syntax/tree/index.js';
import { needsNewProctime } from './renewed-time.js';
import type { Site } from './site.js';

/** The column list of the subquery that feeds the TVF. It grows as the SELECT above asks for columns. */
export class Projection {
  readonly items: string[] = [];
  private readonly names = new FreshNames(Object.values(BOUND_NAMES));
  private readonly columns = new Map<Column | number, Spelled>();
  private readonly computed: ReadonlySet<number>;

  constructor(
    private readonly site: Site,
    computed: readonly Expression[],
  ) {
    this.computed = new Set(computed.map((expression) => this.idOf(expression)));
  }

  /** The column that stands for an expression, if the input computes it. */
  ofComputed(expression: Expression): Spelled | undefined {
    const id = this.idOf(expression);
    if (!this.computed.has(id)) return undefined;
    const { layout } = this.site.context;
    const isRenewed = expression === this.site.time && needsNewProctime(this.site.window);
    const text = isRenewed ? layout.keywordsLike(this.site.from.start)('PROCTIME()') : this.inputText(expression);
    return this.once(id, text, undefined, () => {
      const item = this.site.select.node.items.find((candidate) => this.idOf(candidate.expression) === id);
      if (id !== this.idOf(this.site.time)) return this.names.claim(item && writtenName(item, layout), 'session_key');
      return this.names.claim(undefined, this.site.attribute === 'processing' ? 'proc_time' : 'event_time');
    });
  }

  /** The column that stands for a name's table and column. Any fields after those are the caller's to keep. */
  ofName(name: Name): Spelled | undefined {
    const { layout, analysis } = this.site.context;
    const reference = analysis.references.get(name);
    const identifier = name.parts[reference?.qualifiers ?? 0];
    if (!identifier || (!reference && identifier.form !== 'placeholder')) return undefined;
    const own = spelling(identifier, layout);
    const table = this.site.select.scope.relations.length > 1 ? reference?.relation?.path.at(-1) : undefined;
    const prefix = table !== undefined && /^\w+$/.test(table) ? table : 'input';
    const key = reference?.column ?? this.idOf(name);
    return this.once(key, this.inputText(spanOf(name, identifier)), own.name, () =>
      this.names.claim(own, `${prefix}_${own.name}`),
    );
  }

  private once(key: Column | number, text: string, naturalName: string | undefined, choose: () => Spelled): Spelled {
    let column = this.columns.get(key);
    if (column) return column;
    column = choose();
    this.columns.set(key, column);
    const as = this.site.context.layout.keywordsLike(this.site.from.start)('AS');
    this.items.push(column.name === naturalName ? text : `${text} ${as} ${column.text}`);
    return column;
  }

  private inputText(span: Span): string {
    const { layout, statement } = this.site.context;
    return layout.flat(span, spansIn(statement.databasePrefixes, span));
  }

  private idOf(expression: Expression): number {
    return this.site.context.statement.identity.of(expression);
  }
}
