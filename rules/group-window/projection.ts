import { BOUND_NAMES } from '../../src/analysis/windows.js';
import { describeType } from '../../src/analysis/types/describe-type.js';
import { spanOf, spansIn, type Span } from '../../src/source/span.js';
import { FreshNames, type Spelled } from '../../src/syntax/editing/fresh-names.js';
import { spelling, writtenName } from '../../src/syntax/editing/select-items.js';
import type { Expression, Name } from '../../src/syntax/tree/index.js';
import type { InputPlan } from './input-plan.js';
import { needsNewProctime } from './renewed-time.js';
import type { Site } from './site.js';

/** The column list of the subquery that feeds the TVF. It grows as the SELECT above asks for columns. */
export class Projection {
  readonly items: string[] = [];
  private readonly names = new FreshNames(Object.values(BOUND_NAMES));
  private readonly columns = new Map<object | number, Spelled>();
  private readonly computed: ReadonlySet<number>;

  constructor(
    private readonly site: Site,
    private readonly input: InputPlan,
  ) {
    this.computed = new Set(input.computed.map((expression) => this.idOf(expression)));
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
    const text = this.inputText(spanOf(name, identifier));
    const keyword = layout.keywordsLike(this.site.from.start);
    const known = reference && this.input.plainTimes.includes(reference.column) && reference.column.facts.type;
    const type = known && keyword(describeType(known));
    const choose = (): Spelled => this.names.claim(own, `${prefix}_${own.name}`);
    if (!type) return this.once(key, text, own.name, choose);
    return this.once(key, `${keyword('CAST')}(${text} ${keyword('AS')} ${type})`, undefined, choose);
  }

  /** The column that holds all of a session's keys. */
  ofAllKeys(): Spelled {
    const { keys, groupBy, context } = this.site;
    const fields = [...keys.values()].map((key) => this.inputText(key)).join(', ');
    const row = `${context.layout.keywordsLike(groupBy.start)('ROW')}(${fields})`;
    return this.once(groupBy, row, undefined, () => this.names.claim(undefined, 'session_keys'));
  }

  private once(key: object | number, text: string, naturalName: string | undefined, choose: () => Spelled): Spelled {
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
