import { InputError } from '../../formats/problems.js';
import { createWriter } from '../../formats/writers/index.js';
import { OUTPUT_COLUMN } from '../../formats/writers/writer.js';
import { loadProgram } from '../../compiler/load-program.js';
import type { Program, ProgramOutput, RunningProgram, StartOptions } from '../../compiler/program.js';
import { ResultError } from '../../runtime/job.js';
import { CommandError, ExitCode } from '../exit.js';
import { readScript, report } from '../script-input.js';
import type { RunArguments } from './command.js';
import { loadFunctions } from './functions.js';
import { readSettingsOf } from './read-flags.js';
import { feedAll } from './schedule.js';
import { OutputClosed, standardOutput } from './standard-output.js';
import { Status } from './status.js';
import { TableFeed } from './table-feed.js';
import { filesOfTables } from './table-inputs.js';

export async function runScript(args: RunArguments): Promise<number> {
  const input = await readScript(args.file, args);
  const { diagnostics, program } = loadProgram(input.script.text, input.options);
  if ((await report(diagnostics, input)) || !program) return ExitCode.sqlErrors;
  const results = chooseResults(program, args.only);
  if (results.length > 1 && results.some(({ columns }) => columns.some(({ name }) => name === OUTPUT_COLUMN)))
    throw new CommandError(
      `${OUTPUT_COLUMN} tells several results apart, so rename that column, or choose one with --only`,
    );
  const settings = { ...(await readSettingsOf(args)), timeZone: program.timeZone };
  const status = new Status(process.stderr);
  const files = filesOfTables(program.tables, args, input, (message) => status.warn(message));
  const functions = await loadFunctions(program.functions, args.functions);

  const output = standardOutput();
  const write = (text: string | Uint8Array): void => {
    if (process.stdout.isTTY) status.hideProgress();
    output(text);
  };
  const writer = createWriter(args.format ?? (process.stdout.isTTY ? 'table' : 'jsonl'), {
    results,
    timeZone: program.timeZone,
    write,
    writeBytes: write,
  });
  let written = 0;
  const emit = program.outputs.map((result) => {
    const row = writer.rows[results.indexOf(result)];
    if (!row) return () => undefined;
    return (...values: unknown[]): void => {
      written++;
      row(...values);
    };
  });
  const running = start(program, { emit, functions });
  const feeds = program.tables.flatMap((table, at) => {
    const target = running.tables[at];
    return target ? [new TableFeed(table, target, files[at] ?? [], settings, status)] : [];
  });
  const total = (count: (feed: TableFeed) => number): number => feeds.reduce((sum, feed) => sum + count(feed), 0);
  const isLive = feeds.some(({ live }) => live);
  const size = isLive ? undefined : total((feed) => feed.size);
  const pulse = (): void => {
    const read = total(({ rows }) => rows);
    if (program.usesClock) running.tick();
    if (isLive) writer.flush();
    status.showProgress(read, size && total(({ bytesRead }) => bytesRead) / size);
  };

  try {
    const failure = await faultInRows(async () => {
      await feedAll(feeds, pulse);
      running.end();
      writer.end();
    });
    writer.flush();
    status.close({ read: total(({ rows }) => rows), written, late: running.late }, failure);
    return failure ? ExitCode.sqlErrors : ExitCode.success;
  } catch (error) {
    // A reader that stops early, as `head` does, has all that it wanted.
    if (error instanceof OutputClosed) return ExitCode.success;
    throw error;
  } finally {
    status.hideProgress();
    for (const feed of feeds) feed.abandon();
  }
}

/** Gives back the error that is the fault of the rows or the query, and throws any other. */
async function faultInRows(work: () => Promise<void>): Promise<Error | undefined> {
  try {
    await work();
    return undefined;
  } catch (error) {
    // Results are written while a window fires, so a failed write comes wrapped.
    const cause = error instanceof ResultError ? error.cause : undefined;
    if (cause instanceof OutputClosed || cause instanceof CommandError) throw cause;
    if (error instanceof InputError || error instanceof ResultError) return error;
    throw error;
  }
}

function start(program: Program, options: StartOptions): RunningProgram {
  try {
    return program.start(options);
  } catch (error) {
    throw error instanceof TypeError && program.functions.length > 0
      ? new CommandError(`--functions: ${error.message}`)
      : error;
  }
}

function chooseResults({ outputs }: Program, only: string | undefined): readonly ProgramOutput[] {
  if (only === undefined) return outputs;
  const chosen =
    outputs.find(({ name }) => name === only) ?? (/^\d+$/.test(only) ? outputs[Number(only) - 1] : undefined);
  if (chosen) return [chosen];
  const names = outputs.map(({ name }, at) => `${at + 1} (${name})`).join(', ');
  throw new CommandError(`--only: the script has no result ${JSON.stringify(only)}; it has ${names}`);
}
