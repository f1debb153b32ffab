import { compileScript } from '../../compiler/compile-script.js';
import { locate, type Diagnostic } from '../../source/diagnostic.js';
import { Lines } from '../../source/lines.js';
import { tokensIn } from '../../syntax/lexer.js';
import { parseScript } from '../../syntax/parse.js';
import { report, type ScriptInput } from '../script-input.js';

/**
 * Prints the errors that need no Flink to find, whatever its version. Returns whether there are any.
 * With `sent`, the text goes to Flink as it is, and so can hold no placeholder.
 */
export function reportUnreadable(input: ScriptInput, { sent }: { sent: boolean }): Promise<boolean> {
  const { diagnostics } = compileScript(input.script.text, { ...input.options, grouping: 'keep' });
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.some(({ rule }) => rule === 'syntax' || rule === 'limit')) return report(errors, input);
  const inSchemas = input.schemas.flatMap(({ text }, schemaIndex) =>
    templateErrors(text, sent).map((error) => ({ ...error, schemaIndex })),
  );
  return report([...inSchemas, ...templateErrors(input.script.text, sent)], input);
}

/** The parser reads through `{% if %}`, so the statements of every branch would run. */
function templateErrors(text: string, sent: boolean): Diagnostic[] {
  const tokens = sent ? tokensIn(text, { start: 0, end: text.length }) : [];
  const span =
    parseScript(text).trivia.find(({ kind }) => kind === 'directive') ??
    tokens.find(({ kind, key }) => kind === 'placeholder' || key === '...');
  if (!span) return [];
  const problem = { span, message: 'a template must be filled in before it can run' };
  return [locate({ ...problem, rule: 'syntax', severity: 'error' }, new Lines(text))];
}
