import { explainPlan } from '../../plan/explain.js';
import { planText } from '../../compiler/plan-text.js';
import { ExitCode } from '../exit.js';
import { STANDARD_STREAM, writeResult } from '../files.js';
import { printable } from '../printable.js';
import { readScript, report } from '../script-input.js';
import type { ExplainArguments } from './arguments.js';

export async function runExplain(args: ExplainArguments): Promise<number> {
  const input = await readScript(args.file, args);
  const { plan, diagnostics } = planText(input.script.text, input.options);
  await report(diagnostics, input);
  if (!plan) return ExitCode.sqlErrors;
  await writeResult(STANDARD_STREAM, new TextEncoder().encode(`${explainPlan(plan).map(printable).join('\n')}\n`));
  return ExitCode.success;
}
