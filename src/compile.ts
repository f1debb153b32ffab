import { groupWindowsOf, outcomesOf, type WindowOutcome } from '../rules/group-window/outcomes.js';
import { CHECKS, REWRITES } from '../rules/index.js';
import type { Rewrite, RuleContext } from '../rules/rule.js';
import { analyze } from './analysis/analyze.js';
import type { Analysis, BoundStatement } from './analysis/bound.js';
import type { ResolvedOptions } from './options.js';
import { locate, type Diagnostic, type Finding } from './source/diagnostic.js';
import { applyEdits, sortEdits, spanMapper, type Edit } from './source/edits.js';
import { formatCount, LIMITS } from './source/limits.js';
import { Lines } from './source/lines.js';
import { firstAtOrAfter, type Span } from './source/span.js';
import { Draft } from './syntax/editing/draft.js';
import { Layout } from './syntax/editing/layout.js';
import { parseScript, type Semicolons } from './syntax/parse.js';
import type { Script } from './syntax/tree/index.js';

export type { WindowOutcome };

/** How a script that is part of a repository is compiled. */
export interface Manner {
  /** Of the script and of the schemas. Default: required. */
  readonly semicolons?: Semicolons;
  /** Also leaves each statement whose rewrite would have something to check. */
  readonly strict?: boolean;
}

export interface Compilation {
  readonly output: string;
  readonly diagnostics: Diagnostic[];
  /** The ids of the rewrites that changed something. */
  readonly applied: ReadonlySet<string>;
  /** What the first rewrite that applied did to the input. With `grouping: 'keep'`, they give the output. */
  readonly edits: readonly Edit[];
  /** The diagnostics of the script, but not of the schemas, with spans. */
  readonly findings: readonly Finding[];
  /** Every group window, also those in statements that cannot be parsed. */
  readonly windows: readonly WindowOutcome[];
}

/** The script as one rewrite sees it. */
interface Stage {
  readonly analysis: Analysis;
  readonly lines: Lines;
  readonly toOriginal: (span: Span) => Span;
}

/** Runs the checks on the script as written, then each rewrite on the result of the one before. */
export function compileScript(text: string, options: ResolvedOptions, manner: Manner = {}): Compilation {
  const { semicolons = 'required', strict = false } = manner;
  const schemas = options.schemas.map((schema) => parseWithinLimit(schema, semicolons));
  const schemaErrors = schemas.flatMap((schema, schemaIndex) => {
    const lines = schema.errors.length ? new Lines(schema.text) : undefined;
    return lines ? schema.errors.map((error) => ({ ...locate(error, lines), schemaIndex })) : [];
  });
  const applied = new Set<string>();
  const stageOf = (script: Script, toOriginal: Stage['toOriginal']): Stage => ({
    analysis: analyze(script, schemas, options.settings),
    lines: new Lines(script.text),
    toOriginal,
  });
  const original = stageOf(parseWithinLimit(text, semicolons), (span) => span);
  const run = new Run(options, strict, original);
  // Without the whole schema, a rewrite would be judged on less than the user gave.
  if (schemaErrors[0]) {
    run.leaveAll({
      rule: schemaErrors[0].rule,
      severity: 'error',
      message: `the schema has an error: ${schemaErrors[0].message}`,
    });
    return { output: text, diagnostics: schemaErrors, applied, edits: [], findings: [], windows: run.windows() };
  }
  for (const check of CHECKS) run.eachStatement(original, check.id, (context) => check.check(context));

  // No rewrite makes work for another, so the script as written tells which of them need to run.
  const rewrites = REWRITES.filter((rewrite) => run.someStatement(original, rewrite.applies));
  let output = text;
  let stage = original;
  let edits: Edit[] = [];
  let firstEdits: Edit[] = [];
  for (const rewrite of rewrites) {
    if (edits.length) {
      const [back, further] = [spanMapper(edits), stage.toOriginal];
      stage = stageOf(parseScript(output, semicolons), (span) => further(back(span)));
    }
    edits = run.rewrite(stage, rewrite);
    if (!applied.size) firstEdits = edits;
    if (edits.length) applied.add(rewrite.id);
    output = applyEdits(output, edits);
  }
  const findings = run.findings.toSorted((a, b) => a.span.start - b.span.start);
  const diagnostics = findings.map((finding) => locate(finding, original.lines));
  return { output, diagnostics, applied, edits: sortEdits(firstEdits), findings, windows: run.windows() };
}

function parseWithinLimit(text: string, semicolons: Semicolons): Script {
  if (text.length <= LIMITS.characters) return parseScript(text, semicolons);
  const message = `this script has ${formatCount(text.length)} characters, and the limit is ${formatCount(LIMITS.characters)}`;
  const error: Finding = {
    rule: 'limit',
    severity: 'error',
    span: { start: 0, end: 0 },
    message,
    fix: 'split it into several files',
  };
  return { text: '', statements: [], trivia: [], errors: [error] };
}

/** The findings of one compilation. Rewrites keep the statements and their order, so an index names one in any stage. */
class Run {
  readonly findings: Finding[] = [];
  private readonly failed = new Set<number>();
  /** The findings of each statement that has some. */
  private readonly byStatement = new Map<number, Finding[]>();
  private readonly edited = new Set<number>();
  private room: number = LIMITS.characters;

  constructor(
    private readonly options: ResolvedOptions,
    private readonly strict: boolean,
    private readonly original: Stage,
  ) {
    const { errors, statements, text } = original.analysis.script;
    for (const error of errors)
      this.record(error, firstAtOrAfter(statements, error.span.start + 1, ({ start }) => start) - 1);
    this.room -= text.length;
  }

  /** Gives one reason for leaving every window. */
  leaveAll(problem: Omit<Finding, 'span'>): void {
    this.original.analysis.statements.forEach(({ node: { start, end } }, index) => {
      this.byStatement.set(index, [{ ...problem, span: { start, end } }]);
    });
  }

  windows(): WindowOutcome[] {
    const { statements, script } = this.original.analysis;
    return statements.flatMap((statement, index) =>
      outcomesOf(groupWindowsOf(statement, script.text), this.byStatement.get(index) ?? [], this.edited.has(index)),
    );
  }

  someStatement(stage: Stage, test: (context: RuleContext) => boolean): boolean {
    return stage.analysis.statements.some((statement, index) => test(this.contextOf(stage, statement, index, '')));
  }

  eachStatement(stage: Stage, rule: string, visit: (context: RuleContext, index: number) => void): void {
    stage.analysis.statements.forEach((statement, index) =>
      visit(this.contextOf(stage, statement, index, rule), index),
    );
  }

  /** A statement with an error gets no edits. */
  rewrite(stage: Stage, rewrite: Rewrite): Edit[] {
    const edits: Edit[] = [];
    this.eachStatement(stage, rewrite.id, (context, index) => {
      if (this.failed.has(index) || !rewrite.applies(context)) return;
      const draft = new Draft(context.layout);
      rewrite.rewrite(context, draft);
      if (this.failed.has(index)) return;
      for (const edit of draft.edits) edits.push(edit);
      if (rewrite.id === 'group-window' && draft.edits.length) this.edited.add(index);
      this.room -= draft.growth;
    });
    return edits;
  }

  private record(finding: Finding, index: number): void {
    this.findings.push(finding);
    const own = this.byStatement.get(index);
    if (own) own.push(finding);
    else this.byStatement.set(index, [finding]);
  }

  private contextOf(stage: Stage, statement: BoundStatement, index: number, rule: string): RuleContext {
    const { analysis, lines, toOriginal } = stage;
    return {
      analysis,
      statement,
      layout: new Layout(analysis.script, lines, statement.node),
      flink: this.options.flink,
      grouping: this.options.grouping,
      strict: this.strict,
      room: this.room,
      report: (severity, problem, id = rule) => {
        this.record({ ...problem, span: toOriginal(problem.span), rule: id, severity }, index);
        if (severity === 'error') this.failed.add(index);
      },
    };
  }
}
