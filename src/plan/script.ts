import { Catalog } from '../analysis/catalog.js';
import type { FlinkVersion } from '../analysis/flink-versions.js';
import type { Settings } from '../analysis/settings.js';
import type { Problem } from '../source/diagnostic.js';
import { tokensIn } from '../syntax/lexer.js';
import { dotted, lastPart, type CreateTable, type Name, type Script, type Statement } from '../syntax/tree/index.js';
import { unsupported, type Planning } from './context.js';
import { atPlace } from './expressions/index.js';
import type { Plan, PlanNode, PlanOutput } from './nodes.js';
import { planOutput } from './outputs.js';
import { planQuery, withColumnNames } from './queries.js';
import { Refusal } from './refusal.js';
import { withSessionsKnownByEnd } from './session-ends.js';
import {
  findingsOfOptions,
  isQuery,
  refusedDirectives,
  settingsOfQueries,
  type PlacedFinding,
  type PlacedStatement,
} from './session.js';
import { planTable } from './tables.js';

export interface PlannedScript {
  /** Absent if there is an error. */
  readonly plan?: Plan;
  readonly findings: readonly PlacedFinding[];
  /** The SQL that decides the results, with no comments, layout or connector options. */
  readonly essence: string;
}

/** A table or view. What was found in planning it is reported only if a query reads it. */
interface Definition {
  readonly table?: CreateTable;
  readonly node?: PlanNode;
  readonly findings: readonly PlacedFinding[];
  readonly essence: string;
  readonly reads: readonly Definition[];
}

export function planScript(
  script: Script,
  schemas: readonly Script[],
  initial: Settings,
  flink: FlinkVersion,
): PlannedScript {
  const statements: PlacedStatement[] = [
    ...schemas.flatMap((schema, schemaIndex) =>
      schema.statements.map((node) => ({ node, script: schema, schemaIndex })),
    ),
    ...script.statements.map((node) => ({ node, script })),
  ];
  const { settings, findings } = settingsOfQueries(statements, initial);
  findings.push(...refusedDirectives(script), ...schemas.flatMap(refusedDirectives));
  const hasRowtime = [script, ...schemas].some(({ text }) => text.includes('$rowtime'));
  const planner = new ScriptPlanner(settings, flink, hasRowtime, [...findings, ...findingsOfOptions(statements)]);
  for (const statement of statements) planner.take(statement);
  return planner.finish();
}

class ScriptPlanner {
  private readonly catalog = new Catalog<Definition>();
  private readonly functions = new Map<string, string>();
  private readonly outputs: PlanOutput[] = [];
  private readonly used = new Set<Definition>();

  constructor(
    private readonly settings: Settings,
    private readonly flink: FlinkVersion,
    private readonly hasRowtime: boolean,
    private readonly findings: PlacedFinding[],
  ) {}

  take(statement: PlacedStatement): void {
    const { node, schemaIndex } = statement;
    const how = { temporary: false, ifNotExists: false, ...node, inSchema: schemaIndex !== undefined };
    if (isQuery(statement)) this.use(this.define(statement, (planning) => this.addOutput(node, planning)));
    else if (node.kind === 'createTable' && !node.query) {
      const table = this.withLike(node);
      const definition = this.define(statement, (planning) =>
        planTable({ node: table, schemaIndex, hasRowtime: this.hasRowtime }, planning),
      );
      this.catalog.define(node.name, { ...definition, table }, how);
    } else if (node.kind === 'createView') {
      this.catalog.define(
        node.name,
        this.define(statement, (planning) => withColumnNames(planQuery(node.query, planning), node.columns)),
        how,
      );
    } else if (node.kind === 'createFunction')
      this.functions.set(lastPart(node.name).name.toUpperCase(), lastPart(node.name).name);
    else if (node.kind === 'use') this.catalog.use(node);
    else if (node.kind === 'drop') this.catalog.drop(node.name, node.temporary);
    else if (node.kind === 'alter') {
      const altered = this.define(statement, () =>
        unsupported(node, 'ALTER is not followed', { fix: 'declare the table as it should be' }),
      );
      this.catalog.define(node.renamedTo ?? node.name, altered, how);
    } else if (node.kind === 'modify')
      this.use(this.define(statement, () => unsupported(node, 'UPDATE and DELETE are not run')));
  }

  finish(): PlannedScript {
    const { findings, outputs, settings } = this;
    const failed = (): boolean => findings.some(({ severity }) => severity === 'error');
    if (!outputs.length && !failed()) {
      findings.push({
        rule: 'unsupported',
        severity: 'error',
        span: { start: 0, end: 0 },
        message: 'this script has no SELECT or INSERT to run',
      });
    }
    const plan = {
      outputs,
      mode: settings.mode,
      timeZone: this.timeZone,
      zoneIsGiven: settings.timeZone !== undefined,
    };
    return {
      plan: failed() ? undefined : withSessionsKnownByEnd(plan),
      findings,
      essence: [...this.used].map(({ essence }) => essence).join(';'),
    };
  }

  private get timeZone(): string {
    return this.settings.timeZone?.name ?? 'UTC';
  }

  private addOutput(node: Statement, planning: Planning): PlanNode {
    const sink = node.kind === 'insert' ? this.catalog.find(node.target)?.table : undefined;
    const output = planOutput(node, sink, this.outputs, planning);
    this.outputs.push(output);
    return output.node;
  }

  private use(definition: Definition): void {
    if (this.used.has(definition)) return;
    this.used.add(definition);
    this.findings.push(...definition.findings);
    for (const read of definition.reads) this.use(read);
  }

  private define({ node, script, schemaIndex }: PlacedStatement, plan: (planning: Planning) => PlanNode): Definition {
    const findings: PlacedFinding[] = [];
    const reads: Definition[] = [];
    const table = (name: Name): PlanNode => {
      const found =
        this.catalog.find(name) ??
        unsupported(name, `the table ${dotted(name)} is not declared`, {
          fix: 'add its CREATE TABLE, or give it with --schema',
        });
      reads.push(found);
      if (!found.node) throw new FailedDefinition();
      return found.node;
    };
    // An expression may be typed more than once.
    const warn = (problem: Problem): void => {
      if (findings.some(({ span, message }) => span.start === problem.span.start && message === problem.message))
        return;
      findings.push({ ...problem, rule: 'assumption', severity: 'warning', schemaIndex });
    };
    const { flink, functions, timeZone, settings } = this;
    const essence = essenceOf(node, script.text);
    try {
      const planning = {
        text: script.text,
        flink,
        mode: settings.mode,
        timeZone,
        functions,
        commonTables: new Map(),
        table,
        warn,
      };
      return { node: atPlace(node, () => plan(planning)), findings, essence, reads };
    } catch (error) {
      if (error instanceof Refusal)
        findings.push({ ...error.problem, rule: error.rule, severity: 'error', schemaIndex });
      else if (!(error instanceof FailedDefinition)) throw error;
      return { findings, essence, reads };
    }
  }

  private withLike(node: CreateTable): CreateTable {
    const original = node.like && this.catalog.find(node.like.table)?.table;
    if (!node.like || !original) return node.like ? { ...node, elided: true } : node;
    const kept = original.columns.filter(({ name }) => !node.columns.some((column) => column.name.name === name.name));
    return {
      ...node,
      columns: [...kept, ...node.columns],
      primaryKey: [...original.primaryKey, ...node.primaryKey],
      watermark: node.watermark ?? (node.like.copiesWatermark ? original.watermark : undefined),
      options: new Map([...(node.like.copiesOptions ? original.options : []), ...node.options]),
    };
  }
}

/** A table or view that a query reads has an error, which is reported at its own place. */
class FailedDefinition extends Error {}

function essenceOf(node: Statement, text: string): string {
  const spans =
    node.kind === 'createTable' && !node.query
      ? [node.name, ...node.columns, ...(node.watermark ? [node.watermark.column, node.watermark.expression] : [])]
      : [node];
  return spans
    .flatMap((span) => tokensIn(text, span).map((token) => token.key || text.slice(token.start, token.end)))
    .join(' ');
}
