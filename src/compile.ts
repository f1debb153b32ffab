import { CHECKS, REWRITES } from '../rules/index.js';
import type { Rewrite, RuleContext } from '../rules/rule.js';
import { analyze } from './analysis/analyze.js';
import type { Analysis, BoundStatement } from './analysis/bound.js';
import type { ResolvedOptions } from './options.js';
import { locate, type Diagnostic, type Finding } from './source/diagnostic.js';
import { applyEdits, spanMapper, type Edit } from './source/edits.js';
import { formatCount, LIMITS } from './source/limits.js';
import { Lines } from './source/lines.js';
import type { Span } from './source/span.js';
import { Draft } from './syntax/editing/draft.js';
import { Layout } from './syntax/editing/layout.js';
import { parseScript } from './syntax/parse.js';
import type { Script } from './syntax/tree/index.js';

export interface Compilation {
  readonly output: string;
  readonly diagnostics: Diagnostic[];
  /** The ids of the rewrites that changed something. */
  readonly applied: ReadonlySet<string>;
}

/** The script as one rewrite sees it. */
interface Stage {
  readonly analysis: Analysis;
  readonly lines: Lines;
  readonly toOriginal: (span: Span) => Span;
}

/** Runs the checks on the script as written, then each rewrite on the result of the one before. */
export function compileScript(text: string, options: ResolvedOptions): Compilation {
  const schemas = options.schemas.map(parseWithinLimit);
  const schemaErrors = schemas.flatMap((schema, schemaIndex) => {
    const lines = schema.errors.length ? new Lines(schema.text) : undefined;
    return lines ? schema.errors.map((error) => ({ ...locate(error, lines), schemaIndex })) : [];
  });
  const applied = new Set<string>();
  // Without the whole schema, a rewrite would be judged on less than the user gave.
  if (schemaErrors.length) return { output: text, diagnostics: schemaErrors, applied };

  const stageOf = (script: Script, toOriginal: Stage['toOriginal']): Stage => ({
    analysis: analyze(script, schemas, options.settings),
    lines: new Lines(script.text),
    toOriginal,
  });
  const original = stageOf(parseWithinLimit(text), (span) => span);
  const run = new Run(options, original);
  for (const check of CHECKS) run.eachStatement(original, check.id, (context) => check.check(context));

  // No rewrite makes work for another, so the script as written tells which of them need to run.
  const rewrites = REWRITES.filter((rewrite) => run.someStatement(original, rewrite.applies));
  let output = text;
  let stage = original;
  let edits: Edit[] = [];
  for (const rewrite of rewrites) {
    if (edits.length) {
      const [back, further] = [spanMapper(edits), stage.toOriginal];
      stage = stageOf(parseScript(output), (span) => further(back(span)));
    }
    edits = run.rewrite(stage, rewrite);
    if (edits.length) applied.add(rewrite.id);
    output = applyEdits(output, edits);
  }
  const findings = run.findings.toSorted((a, b) => a.span.start - b.span.start);
  return { output, diagnostics: findings.map((finding) => locate(finding, original.lines)), applied };
}

function parseWithinLimit(text: string): Script {
  if (text.length <= LIMITS.characters) return parseScript(text);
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
  readonly findings: Finding[];
  private readonly failed = new Set<number>();
  private room: number = LIMITS.characters;

  constructor(
    private readonly options: ResolvedOptions,
    original: Stage,
  ) {
    this.findings = [...original.analysis.script.errors];
    this.room -= original.analysis.script.text.length;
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
      this.room -= draft.growth;
    });
    return edits;
  }

  private contextOf(stage: Stage, statement: BoundStatement, index: number, rule: string): RuleContext {
    const { analysis, lines, toOriginal } = stage;
    return {
      analysis,
      statement,
      layout: new Layout(analysis.script, lines, statement.node),
      flink: this.options.flink,
      grouping: this.options.grouping,
      room: this.room,
      report: (severity, problem, id = rule) => {
        this.findings.push({ ...problem, span: toOriginal(problem.span), rule: id, severity });
        if (severity === 'error') this.failed.add(index);
      },
    };
  }
}
