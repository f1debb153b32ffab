import type { Expression } from '../syntax/tree/index.js';
import { withoutParentheses } from '../syntax/walk.js';
import { columnPathOf, type ColumnPath, type Resolutions } from './bound.js';
import type { Column } from './columns.js';
import type { ExpressionIdentity } from './expression-identity.js';
import { setOf, type GroupingSet } from './grouping-sets.js';
import type { Reference } from './scope.js';

export interface KeyMatch {
  /** As GROUP BY first spells it. */
  readonly key: Expression;
  /** What is read of the key, if that is a ROW. */
  readonly fields: readonly string[];
}

/** The keys of a GROUP BY beside its group window. */
export class GroupKeys {
  /** The keys that are not columns or fields of columns. */
  readonly computed: GroupingSet;
  private readonly byColumn = new Map<Column, KeyMatch[]>();

  constructor(
    readonly all: readonly Expression[],
    private readonly identity: ExpressionIdentity,
    private readonly resolutions: Resolutions,
  ) {
    const computed: Expression[] = [];
    for (const key of all) {
      const path = key.kind === 'name' ? columnPathOf(key, resolutions) : undefined;
      const column = path && columnBehind(path.reference);
      if (column) this.byColumn.set(column, [...(this.byColumn.get(column) ?? []), { key, fields: path.fields }]);
      else computed.push(key);
    }
    this.computed = setOf(computed, identity);
  }

  find(expression: Expression): KeyMatch | undefined {
    const node = withoutParentheses(expression);
    const path = node.kind === 'name' ? columnPathOf(node, this.resolutions) : undefined;
    if (path) return this.findColumn(path);
    const key = this.computed.size ? this.computed.get(this.identity.of(node)) : undefined;
    return key && { key, fields: [] };
  }

  findColumn({ reference, fields }: ColumnPath): KeyMatch | undefined {
    let longest: KeyMatch | undefined;
    for (const match of this.byColumn.get(columnBehind(reference)) ?? []) {
      const isPrefix = match.fields.every((field, index) => field === fields[index]);
      if (isPrefix && (!longest || match.fields.length > longest.fields.length)) longest = match;
    }
    return longest && { key: longest.key, fields: fields.slice(longest.fields.length) };
  }
}

/** Unless its join is FULL, a column of USING is that of one side. */
function columnBehind({ column, merge }: Reference): Column {
  return !merge || merge.type === 'full' ? column : columnBehind(merge.type === 'right' ? merge.right : merge.left);
}
