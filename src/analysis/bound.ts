import type { Span } from '../source/span.js';
import type {
  Call,
  Expression,
  FunctionTable,
  Name,
  Ordered,
  Query,
  Script,
  Select,
  SelectItem,
  Statement,
  TableSource,
} from '../syntax/tree/index.js';
import type { BoundJoin } from './bind/join-kinds.js';
import type { Column, Shape } from './columns.js';
import type { ExpressionIdentity } from './expression-identity.js';
import type { Reference, Scope } from './scope.js';
import type { Settings } from './settings.js';
import type { SureReach } from './sure-filters.js';
import type { Detour, Window } from './windows.js';

/** A script with its names resolved, and what follows from them. */
export interface Analysis {
  readonly script: Script;
  readonly statements: readonly BoundStatement[];
  readonly references: ReadonlyMap<Name, Reference>;
  /** The columns that each query and each table in FROM gives. */
  readonly results: ReadonlyMap<Query | TableSource, Shape>;
  readonly sureReach: SureReach;
}

export interface BoundStatement {
  readonly node: Statement;
  /** Inner ones come before the SELECT that holds them. */
  readonly selects: BoundSelect[];
  readonly tvfs: BoundTvf[];
  readonly unresolved: UnresolvedName[];
  /** Each `shop.` of a column written as `shop.orders.id`, in the order of the text. */
  readonly databasePrefixes: Span[];
  readonly identity: ExpressionIdentity;
  /** The calls of functions that are declared LANGUAGE PYTHON. */
  readonly pythonCalls: Set<Call>;
  /** The statements that define the views it reads. */
  readonly reads: Set<BoundStatement>;
  /** What it is planned under. A view is planned anew by each statement that reads it. */
  readonly settings: Settings[];
  /** For a view: some statement of the script reads it. */
  isRead: boolean;
}

export interface BoundTvf extends Window {
  readonly input?: Query;
  readonly source: FunctionTable;
  /** The names of the bounds that its input has columns for already. */
  readonly collisions: readonly string[];
}

export interface BoundSelect {
  readonly node: Select;
  /** The SELECT with its ORDER BY and LIMIT. */
  readonly extent: Span;
  readonly place: QueryPlace;
  readonly scope: Scope;
  /** Innermost first. */
  readonly joins: readonly BoundJoin[];
  /** The result column of each item but `*`. */
  readonly outputs: ReadonlyMap<SelectItem, Column>;
  /** Flink takes one at most. */
  readonly groupWindows: readonly Window[];
  /** The columns that GROUP BY holds, in any set. */
  readonly keys: readonly Column[];
  /** Each key of GROUP BY with its column. Without GROUP BY, the items of a SELECT DISTINCT. */
  readonly groupedBy: ReadonlyMap<Expression, Column>;
  /** What its input passes through before GROUP BY. */
  readonly detour?: Detour;
  readonly inputUpdates: boolean;
  /** Names what may give its FROM, WHERE or GROUP BY other rows each time they are read. */
  readonly unrepeatableInput?: string;
  /** A subquery after its FROM clause mentions its columns. */
  readonly seenBySubquery: boolean;
}

/** Where a query stands in its statement. */
export interface QueryPlace {
  /** Its column names can be seen, as they cannot in an INSERT or a later branch of a UNION. */
  readonly named: boolean;
  /** The ORDER BY and LIMIT that apply to it. */
  readonly ordered?: Ordered;
  /** It is an operand of a set operation other than UNION ALL, with no parentheses of its own. */
  readonly setOperand?: boolean;
  /** It is a window TVF's argument. */
  readonly tvfInput?: boolean;
}

export interface UnresolvedName {
  readonly name: Name;
  readonly scope: Scope;
}
