import { applyEdits, type Edit } from '../../source/edits.js';
import { LIMITS } from '../../source/limits.js';
import { firstAtOrAfter } from '../../source/span.js';
import { dotted, lastPart, type Call, type Name, type Query } from '../../syntax/tree/index.js';
import { quoteName } from '../../flink/sql-text.js';
import { Obstacle } from '../obstacle.js';
import { nodesOf, visitNodes } from './nodes.js';
import { DEFAULT_PLACE, pathOf, type Definition, type Origin, type Path, type SessionState } from './session-state.js';
import type { Table } from './tables.js';

/** A query with all that it needs, and with no name that leads to a real catalog. */
export interface IsolatedQuery {
  readonly settings: ReadonlyMap<string, string>;
  /** ADD JAR and CREATE TEMPORARY SYSTEM FUNCTION, for the functions that it calls. */
  readonly functions: readonly string[];
  readonly tables: readonly ReadTable[];
  /** CREATE TEMPORARY VIEW statements, each after those that it reads. */
  readonly views: readonly string[];
  readonly query: string;
}

export interface ReadTable {
  /** As the user knows it: `orders`, or `hive.shop.orders`. */
  readonly name: string;
  /** What the isolated query calls it. */
  readonly sqlName: string;
  readonly table: Table;
}

/** What the old script defines, for a rewrite that leaves it out. */
export interface Fallback {
  /** Those that its queries read, which it may have dropped since. */
  readonly tables: readonly ReadTable[];
  readonly state: SessionState;
}

export function isolate(query: Query, origin: Origin, state: SessionState, fallback?: Fallback): IsolatedQuery {
  const isolation = new Isolation(state, fallback);
  const text = isolation.textOf(query, origin);
  const { tables, views, functions } = isolation;
  const jars = new Set([...((isolation.borrowsJars && fallback?.state.jars) || []), ...state.jars]);
  return {
    settings: new Map(state.settings),
    functions: functions.size ? [...jars, ...functions] : [],
    tables,
    views,
    query: text,
  };
}

class Isolation {
  readonly tables: ReadTable[] = [];
  readonly views: string[] = [];
  readonly functions = new Set<string>();
  borrowsJars = false;
  private readonly done = new Set<string>();
  private depth = 0;

  constructor(
    private readonly state: SessionState,
    private readonly fallback: Fallback | undefined,
  ) {}

  /** The text changes as little as it can, since what Flink refuses in the original it must refuse here too. */
  textOf(query: Query, origin: Origin): string {
    const paths: Path[] = [];
    const edits: Edit[] = tableNamesIn(query).flatMap((name) => {
      const path = pathOf(name, origin.place);
      paths.push(path);
      this.require(name, path, origin);
      const samePath = pathOf(name, DEFAULT_PLACE).every((part, index) => part === path[index]);
      return samePath && path[0] === DEFAULT_PLACE.catalog ? [] : [{ ...name, text: sqlNameOf(path) }];
    });
    const catalogs = new Set(
      paths.filter(([catalog]) => catalog !== DEFAULT_PLACE.catalog).map((path) => path.join('\0')),
    );
    for (const { parts } of nodesOf(query, 'name')) {
      const table = parts.slice(0, 3).map(({ name }) => name);
      if (parts.length > 3 && catalogs.has(table.join('\0')))
        edits.push({ ...parts[0], text: catalogFor(parts[0].name) });
    }
    const calls = nodesOf(query, 'call').flatMap((call) => this.declare(call));
    return applyEdits(origin.script.text, [...edits, ...calls, ...hintEdits(query, origin)], query);
  }

  private require(name: Name, path: Path, { place }: Origin): void {
    const sqlName = sqlNameOf(path);
    if (this.done.has(sqlName)) return;
    const definition = this.state.find(name, place) ?? this.borrowed(sqlName) ?? this.fallback?.state.find(name, place);
    if (!definition) throw new Obstacle(`the script has no DDL for ${dotted(name)}; give it with --schema`);
    if (definition.kind === 'unknown') throw new Obstacle(definition.reason);
    if (definition.kind === 'table')
      this.tables.push({ name: shortest(path).join('.'), sqlName, table: definition.table });
    else {
      if (++this.depth > LIMITS.nesting)
        throw new Obstacle(`the view ${dotted(name)} reads itself, or lies more than ${LIMITS.nesting} views deep`);
      const { node, origin } = definition;
      const columns = node.columns ? ` (${node.columns.map((column) => quoteName(column.name)).join(', ')})` : '';
      const query = this.textOf(node.query, origin);
      this.views.push(`CREATE TEMPORARY VIEW ${sqlName}${columns} AS ${query}`);
      this.depth--;
    }
    this.done.add(sqlName);
  }

  private borrowed(sqlName: string): Definition | undefined {
    const table = this.fallback?.tables.find((other) => other.sqlName === sqlName)?.table;
    return table && { kind: 'table', table };
  }

  private declare({ name }: Call): Edit[] {
    const bare = lastPart(name).name;
    const own = this.state.functions.get(bare.toUpperCase());
    const declaration = own ?? this.fallback?.state.functions.get(bare.toUpperCase());
    this.borrowsJars ||= declaration !== own;
    if (declaration) this.functions.add(declaration);
    if (name.parts.length === 1) return [];
    if (!declaration)
      throw new Obstacle(`the function ${dotted(name)} lives in a catalog; declare it in a --schema file`);
    return [{ ...name, text: quoteName(bare) }];
  }
}

/** The names of the tables and views that a query reads, without those that its WITH clauses define. */
function tableNamesIn(root: unknown, common: ReadonlySet<string> = new Set(), names: Name[] = []): Name[] {
  visitNodes(root, (node) => {
    if (node.kind === 'namedTable' || node.kind === 'tableQuery') {
      if (node.name.parts.length > 1 || !common.has(node.name.parts[0].name)) names.push(node.name);
    }
    if (node.kind !== 'with') return true;
    const visible = new Set(common);
    for (const { name, query } of node.definitions) {
      tableNamesIn(query, visible, names);
      visible.add(name.name);
    }
    tableNamesIn(node.body, visible, names);
    return false;
  });
  return names;
}

/** A table's OPTIONS hint is for its real connector. One that stands where Flink takes none stays, emptied. */
function hintEdits(query: Query, { script: { text, trivia } }: Origin): Edit[] {
  const onTables = new Set(nodesOf(query, 'namedTable').map(({ hint }) => hint?.start));
  const indexAt = (offset: number): number => firstAtOrAfter(trivia, offset, ({ start }) => start);
  return trivia.slice(indexAt(query.start), indexAt(query.end)).flatMap((hint) => {
    if (hint.kind !== 'hint') return [];
    const body = text.slice(hint.start, hint.end);
    if (onTables.has(hint.start) || /\bLOOKUP\b/i.test(body)) return [{ ...hint, text: ' ' }];
    return /\bOPTIONS\b/i.test(body) ? [{ ...hint, text: "/*+ OPTIONS('removed' = 'true') */" }] : [];
  });
}

function shortest(path: Path): readonly string[] {
  if (path[0] !== DEFAULT_PLACE.catalog) return path;
  return path.slice(path[1] === DEFAULT_PLACE.database ? 2 : 1);
}

/** Flink would open a real catalog just to hear that a temporary table hides one of its own. */
function catalogFor(name: string): string {
  return quoteName(`wsqlc_${name}`);
}

/** A temporary table needs no catalog or database to exist. */
export function sqlNameOf(path: Path): string {
  const parts = shortest(path);
  return parts.map((part, index) => (parts.length === 3 && index === 0 ? catalogFor(part) : quoteName(part))).join('.');
}
