import { setStatement } from '../../flink/sql-text.js';
import { stepsOf } from '../../flink/submit/steps.js';
import { locate, type Problem } from '../../source/diagnostic.js';
import { Lines } from '../../source/lines.js';
import { parseScript } from '../../syntax/parse.js';
import type { SourceFile } from '../files.js';
import { renderDiagnostics } from '../pretty-reporter.js';
import type { ScriptInput } from '../script-input.js';
import { SYNC_OPTION, type PlacedStep } from './submission.js';

/** The steps of the schemas and then of the compiled script. Undefined after printing an error. */
export function placedSteps({ script, schemas }: ScriptInput, compiled: string): PlacedStep[] | undefined {
  const files = [...schemas.map((schema) => stepsIn(schema, schema.text, true)), stepsIn(script, compiled, false)];
  return files.includes(undefined) ? undefined : files.flatMap((steps = []) => steps);
}

function stepsIn(file: SourceFile, compiled: string, isSchema: boolean): PlacedStep[] | undefined {
  const lines = new Lines(file.text);
  const { steps, problem = isSchema ? harmIn(steps) : undefined } = stepsOf(
    parseScript(compiled),
    parseScript(file.text),
  );
  // A schema may be another job's script, of which only the definitions are wanted.
  if (!problem)
    return steps.filter(({ kind }) => !isSchema || kind === 'command').map((step) => ({ ...step, file, lines }));
  process.stderr.write(
    renderDiagnostics([locate({ ...problem, rule: 'syntax', severity: 'error' }, lines)], () => file),
  );
  return undefined;
}

/** Other commands only read a schema, so its author may never have meant it to run. */
function harmIn(steps: readonly Pick<PlacedStep, 'text' | 'span'>[]): Problem | undefined {
  const span = steps.find(({ text }) => /^(?:DROP|ALTER|TRUNCATE|STOP)\b/i.test(text))?.span;
  return (
    span && {
      span,
      message: 'submit runs only definitions from a schema file',
      fix: 'move this statement into the script',
    }
  );
}

/** RESET goes back to the gateway's options, and not to those that the session was opened with and compiled for. */
export function keeping(properties: Readonly<Record<string, string>>, steps: readonly PlacedStep[]): PlacedStep[] {
  return steps.flatMap((step) => {
    const { node } = step;
    if (node.kind === 'set' && node.key === SYNC_OPTION && SYNC_OPTION in properties) return [];
    if (node.kind !== 'reset') return [step];
    const lost = Object.entries(properties).filter(([key]) => key === (node.key ?? key));
    return [step, ...lost.map(([key, value]) => ({ ...step, text: setStatement(key, value) }))];
  });
}
