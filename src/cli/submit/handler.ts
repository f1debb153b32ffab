import { dirname } from 'node:path';
import { compileScript } from '../../compile.js';
import { stepsOf } from '../../flink/submit/steps.js';
import { locate } from '../../source/diagnostic.js';
import { Lines } from '../../source/lines.js';
import { parseScript } from '../../syntax/parse.js';
import { CommandError, ExitCode } from '../exit.js';
import type { SourceFile } from '../files.js';
import { asOnGateway, sessionFlagsOf, tell, withGateway } from '../gateway/connection.js';
import { interruptible } from '../gateway/interruption.js';
import { reportUnreadable } from '../gateway/syntax-check.js';
import { targetOf } from '../gateway/target.js';
import { renderDiagnostics } from '../pretty-reporter.js';
import { readScript, report } from '../script-input.js';
import type { SubmitArguments } from './command.js';
import { Results } from './results.js';
import { submit, SYNC_OPTION, type PlacedStep } from './submission.js';

export async function runSubmit(args: SubmitArguments): Promise<number> {
  const target = targetOf(args);
  if (!target)
    throw new CommandError('name a gateway with --gateway URL or WSQLC_GATEWAY, or start one with --gateway local');
  const input = await readScript(args.file, args);
  if (await reportUnreadable(input)) return ExitCode.sqlErrors;
  const local = target.kind === 'local';
  // A local Flink stops with this command, so its jobs must end first.
  const properties = { ...sessionFlagsOf(args), ...(local && { [SYNC_OPTION]: 'true' }) };

  return interruptible((signal) =>
    withGateway(target, { signal, folder: dirname(args.file) }, (gateway) =>
      gateway.withSession(properties, async (session) => {
        const sessionOptions = await session.options();
        const options = asOnGateway(input.options, args, gateway, sessionOptions);
        const { output, diagnostics } = compileScript(input.script.text, options);
        if (await report(diagnostics, input)) return ExitCode.sqlErrors;
        const files = [
          ...input.schemas.map((schema) => placedSteps(schema, schema.text)),
          placedSteps(input.script, output),
        ];
        if (files.includes(undefined)) return ExitCode.sqlErrors;
        // A schema may be another job's script, of which only the definitions are wanted.
        const steps = files
          .flatMap((file = []) => file)
          .filter(({ file, kind }) => file === input.script || kind === 'command');
        if (!steps.length) tell('warning: the script has no statement');
        return submit(session, steps, {
          results: new Results(args.format ?? (process.stdout.isTTY ? 'table' : 'jsonl'), signal),
          settings: options.settings,
          waitsForJobs: /^true$/i.test(sessionOptions.get(SYNC_OPTION) ?? ''),
          local,
          signal,
        });
      }),
    ),
  );
}

/** Undefined after printing an error. */
function placedSteps(file: SourceFile, compiled: string): PlacedStep[] | undefined {
  const lines = new Lines(file.text);
  const { steps, problem } = stepsOf(parseScript(compiled), parseScript(file.text));
  if (!problem) return steps.map((step) => ({ ...step, file, lines }));
  process.stderr.write(
    renderDiagnostics([locate({ ...problem, rule: 'syntax', severity: 'error' }, lines)], () => file),
  );
  return undefined;
}
