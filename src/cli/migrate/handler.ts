import { compileScript } from '../../compiler/compile-script.js';
import { migrateFile, type Migration } from '../../compiler/migrate.js';
import { CommandError, ExitCode } from '../exit.js';
import { STANDARD_STREAM, writeResult, type SourceFile } from '../files.js';
import { printable } from '../printable.js';
import { readRepository } from '../repository/read.js';
import { readSetup, report, type Setup } from '../script-input.js';
import type { MigrateArguments } from './arguments.js';
import { patchOf } from './patch.js';
import { summaryOf, type FileWindows } from './summary.js';

export async function runMigrate(args: MigrateArguments): Promise<number> {
  if (!args.paths.length || args.paths.includes(STANDARD_STREAM))
    throw new CommandError('migrate takes files and folders; for standard input, use "wsqlc compile -"');
  const setup = await readSetup(args);
  await checkSchemas(setup);
  const files: FileWindows[] = [];
  const notices: string[] = [];
  let failed = false;
  let changed = 0;
  for await (const file of readRepository(args.paths)) {
    if (file.kind === 'skipped') {
      notices.push(`${file.failed ? 'error' : 'note'}: ${file.reason}`);
      failed ||= file.failed;
      continue;
    }
    let migration: Migration | undefined;
    try {
      migration = migrateFile(file.name, file.text, setup.options, args.strict);
      if (migration.output !== file.text) {
        if (args.write) await writeResult(file.name, file.encode(migration.output));
        else await writeResult(STANDARD_STREAM, shown(file, migration));
        changed++;
      }
      if (migration.windows.length) files.push({ name: file.name, windows: migration.windows });
    } catch (error) {
      // One file must not cost the summary of those that are already written.
      const message =
        error instanceof CommandError
          ? error.message
          : `internal error on ${file.name}, which is a fault in wsqlc: ${String(error)}`;
      notices.push(`error: ${message}`);
      failed = true;
      if (migration) files.push({ name: file.name, windows: unwritten(migration) });
    }
  }
  process.stderr.write(summaryOf({ files, notices, changed, written: Boolean(args.write) }));
  if (failed) return ExitCode.failure;
  return args.check && changed ? ExitCode.sqlErrors : ExitCode.success;
}

async function checkSchemas(setup: Setup): Promise<void> {
  const [script] = setup.schemas;
  if (!script) return;
  const { diagnostics } = compileScript('', setup.options, { semicolons: 'optional' });
  if (await report(diagnostics, { ...setup, script }))
    throw new CommandError('nothing was migrated, because the schema has errors');
}

function unwritten({ windows }: Migration): Migration['windows'] {
  return windows.map((window) => {
    const message = `${window.kind} was left as it is: its file could not be written`;
    return window.outcome === 'left' ? window : { ...window, outcome: 'left', reasons: [{ message }] };
  });
}

/** A patch must hold the file's own bytes to apply, while a terminal needs text that cannot steer it. */
function shown(file: SourceFile, { edits }: Migration): Uint8Array {
  const { header, body } = patchOf(file.name, file.text, edits);
  if (process.stdout.isTTY) return Buffer.from((header + body).split(/\r?\n/).map(printable).join('\n'));
  const isWide = file.encode('\n').length > 1;
  return Buffer.concat([Buffer.from(header), isWide ? Buffer.from(body) : file.encode(body)]);
}
