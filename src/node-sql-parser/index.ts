import type { AST } from 'node-sql-parser';
import { locate, type Diagnostic, type Finding } from '../source/diagnostic.js';
import { formatCount, LIMITS } from '../source/limits.js';
import { Lines } from '../source/lines.js';
import { firstAtOrAfter, type Span } from '../source/span.js';
import { parseScript } from '../syntax/parse.js';
import type { Script } from '../syntax/tree/index.js';
import { refuse, Source, Unheld } from './source.js';
import { statementOf } from './statements.js';

/** What `astify` returns. */
export interface AstResult {
  /** The statements that the format can hold whole, in order. */
  readonly ast: AST[];
  /** An error for each of the other statements, which names what the format cannot hold, or the syntax error. */
  readonly diagnostics: Diagnostic[];
}

/**
 * Reads a Flink SQL script into node-sql-parser's AST format.
 *
 * @example
 * const { ast, diagnostics } = astify(sql);
 * if (!diagnostics.length) console.log(new Parser().sqlify(ast, { database: 'flinksql' }));
 */
export function astify(text: string): AstResult {
  if (typeof text !== 'string') throw new TypeError('astify takes the SQL as a string');
  if (text.length > LIMITS.characters) {
    const message = `this script is past the limit of ${formatCount(LIMITS.characters)} characters`;
    return { ast: [], diagnostics: [locate(errorOf('limit', message, { start: 0, end: 0 }), new Lines(''))] };
  }
  const script = parseScript(text);
  const source = new Source(text);
  const findings = [...script.errors];
  const ast: AST[] = [];
  script.statements.forEach((statement, index) => {
    if (statement.kind === 'invalid') return;
    try {
      refuseWhatIsNotSql(script, source, { start: script.statements[index - 1]?.end ?? 0, end: statement.end });
      ast.push(statementOf(statement, source) as unknown as AST);
    } catch (error) {
      if (!(error instanceof Unheld)) throw error;
      const message = `node-sql-parser's format cannot hold ${error.construct}`;
      findings.push({ ...errorOf('unsupported', message, error.span), detail: 'The statement is not in the AST.' });
    }
  });
  const lines = new Lines(text);
  return { ast, diagnostics: findings.sort((a, b) => a.span.start - b.span.start).map((one) => locate(one, lines)) };
}

function errorOf(rule: string, message: string, span: Span): Finding {
  return { rule, severity: 'error', message, span };
}

/** Hints and templates change what a statement does, but are no nodes of our tree. */
function refuseWhatIsNotSql({ trivia }: Script, source: Source, { start, end }: Span): void {
  const indexAt = (offset: number): number => firstAtOrAfter(trivia, offset, (item) => item.start);
  const tokens = source.between(start, end);
  const opening = tokens.find(({ key }) => key !== ';')?.start ?? start;
  // A table's hint may be the last thing before the semicolon.
  for (const item of trivia.slice(indexAt(start), indexAt(source.startOfTokenAt(end)))) {
    if (item.kind === 'hint' && item.start >= opening) refuse('a hint', item);
    if (item.kind === 'directive') refuse('a template directive', item);
  }
  const placeholder = tokens.find(({ kind, key }) => kind === 'placeholder' || key === '...');
  if (placeholder) refuse('a placeholder', placeholder);
}
