import type { Span } from '../../source/span.js';
import type { Call, Expression, WindowSpecification } from './expressions.js';
import type { Identifier, Name } from './names.js';

export type Query = Select | SetOperation | Values | TableQuery | ParenthesizedQuery | With | Ordered;

/** A clause's span starts at its keyword. */
export interface Clause<Body> extends Span {
  readonly body: Body;
}

export interface Select extends Span {
  readonly kind: 'select';
  readonly distinct: boolean;
  readonly items: readonly [SelectItem, ...SelectItem[]];
  readonly from?: Clause<FromItem>;
  readonly where?: Clause<Expression>;
  readonly groupBy?: GroupBy;
  readonly having?: Clause<Expression>;
  readonly windows?: Clause<readonly { readonly name: Identifier; readonly specification: WindowSpecification }[]>;
  readonly qualify?: Clause<Expression>;
}

export interface SelectItem extends Span {
  readonly expression: Expression;
  readonly alias?: Identifier;
}

export interface GroupBy extends Span {
  /** The DISTINCT of `GROUP BY DISTINCT`, which drops duplicate sets. */
  readonly distinct?: Span;
  readonly elements: readonly [GroupingElement, ...GroupingElement[]];
}

/** An expression is one key, or a parenthesized list of keys. */
export type GroupingElement = Expression | GroupingConstruct;

export interface GroupingConstruct extends Span {
  readonly kind: 'rollup' | 'cube' | 'groupingSets';
  readonly elements: readonly GroupingElement[];
}

export interface SetOperation extends Span {
  readonly kind: 'setOperation';
  readonly operator: 'UNION' | 'INTERSECT' | 'EXCEPT';
  readonly all: boolean;
  readonly operands: readonly [Query, ...Query[]];
}

export interface Values extends Span {
  readonly kind: 'values';
  readonly rows: readonly Expression[];
}

/** `TABLE orders`. */
export interface TableQuery extends Span {
  readonly kind: 'tableQuery';
  readonly name: Name;
}

export interface ParenthesizedQuery extends Span {
  readonly kind: 'parenthesizedQuery';
  readonly inner: Query;
}

export interface With extends Span {
  readonly kind: 'with';
  readonly definitions: readonly CommonTable[];
  readonly body: Query;
}

export interface CommonTable extends Span {
  readonly name: Identifier;
  readonly columns?: readonly Identifier[];
  readonly query: Query;
}

export interface Ordered extends Span {
  readonly kind: 'ordered';
  readonly body: Query;
  readonly orderBy: readonly OrderItem[];
  readonly limit?: Expression;
  readonly offset?: Expression;
}

export interface OrderItem extends Span {
  readonly expression: Expression;
  readonly descending: boolean;
  readonly nulls?: 'FIRST' | 'LAST';
}

export type FromItem = TableSource | Join;

export type TableSource = NamedTable | DerivedTable | FunctionTable | ParenthesizedJoin | MatchRecognize | Reshaped;

/** Its span includes the AS. */
export interface Alias extends Span {
  readonly name: Identifier;
  readonly columns?: readonly Identifier[];
}

interface Aliased extends Span {
  readonly alias?: Alias;
  /** The time in FOR SYSTEM_TIME AS OF. */
  readonly asOf?: Expression;
}

export interface NamedTable extends Aliased {
  readonly kind: 'namedTable';
  readonly name: Name;
  readonly hint?: Span;
}

export interface DerivedTable extends Aliased {
  readonly kind: 'derivedTable';
  readonly lateral: boolean;
  readonly query: ParenthesizedQuery;
}

/** A window TVF, UNNEST or any other table function, with or without `TABLE(…)` around it. */
export interface FunctionTable extends Aliased {
  readonly kind: 'functionTable';
  readonly call: Call;
  readonly wrapped: boolean;
  readonly ordinality: boolean;
}

export interface ParenthesizedJoin extends Aliased {
  readonly kind: 'parenthesizedJoin';
  readonly inner: FromItem;
}

export interface MatchRecognize extends Aliased {
  readonly kind: 'matchRecognize';
  readonly input: TableSource;
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly OrderItem[];
  readonly measures: readonly SelectItem[];
  /** The first RUNNING before a measure. */
  readonly running?: Span;
  readonly allRows: boolean;
  readonly skip?: MatchSkip;
  readonly pattern: readonly PatternPart[];
  readonly within?: Expression;
  readonly definitions: readonly SelectItem[];
}

/** AFTER MATCH SKIP. The first and the last row are those of a variable. */
export interface MatchSkip extends Span {
  readonly to: 'past' | 'next' | 'first' | 'last';
  readonly variable?: Name;
}

export type PatternPart =
  | (Span & { readonly kind: 'patternVariable'; readonly name: Identifier; readonly quantifier?: Quantifier })
  | (Span & { readonly kind: 'patternSymbol'; readonly symbol: string });

/** A count that is not written is absent. */
export interface Quantifier extends Span {
  readonly least?: number;
  readonly most?: number;
  readonly reluctant: boolean;
}

/** TABLESAMPLE, PIVOT or UNPIVOT. Their arguments cannot hold a query, and are not read. */
export interface Reshaped extends Aliased {
  readonly kind: 'reshaped';
  readonly input: TableSource;
}

export interface Join extends Span {
  readonly kind: 'join';
  readonly type: 'comma' | 'cross' | 'inner' | 'left' | 'right' | 'full';
  readonly natural: boolean;
  readonly left: FromItem;
  readonly right: FromItem;
  readonly on?: Expression;
  readonly using?: readonly Identifier[];
}
