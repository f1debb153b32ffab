import { groupWindow } from '../../../rules/group-window/index.js';
import { isHost } from '../../hosts/index.js';
import { checkSchemas, fixFile, lintFile, type FixedFile, type LintOptions } from '../../compiler/lint/index.js';
import { STATEMENT_STARTS } from '../../syntax/keywords.js';
import { Lexer } from '../../syntax/lexer.js';
import { CommandError, ExitCode } from '../exit.js';
import { STANDARD_STREAM, writeResult } from '../files.js';
import { renderDiagnostics } from '../pretty-reporter.js';
import { printable } from '../printable.js';
import type { FileReport } from '../reporters/file-report.js';
import { renderReport } from '../reporters/index.js';
import { readRepository, type RepositoryFile } from '../repository/read.js';
import { SAVEPOINT_NOTE } from '../savepoint-note.js';
import { readSetup } from '../script-input.js';
import type { LintArguments } from './arguments.js';
import { summaryOf, type Tally } from './summary.js';

export async function runLint(paths: readonly string[], args: LintArguments): Promise<number> {
  const { fix = false, format = 'pretty' } = args;
  if (!paths.length) throw new CommandError('name a file or a folder, as in "wsqlc lint ."');
  const readsInput = paths.includes(STANDARD_STREAM);
  if (readsInput && args.schema?.includes(STANDARD_STREAM))
    throw new CommandError('only one file can come from standard input');
  const options = await readOptions(args);

  const reports: FileReport[] = [];
  const tally: Tally = { files: 0, mended: new Map(), failures: 0 };
  const complain = (reason: string, failed: boolean): void => {
    process.stderr.write(`${failed ? 'wsqlc' : 'note'}: ${printable(reason)}\n`);
    if (failed) tally.failures++;
  };
  for await (const entry of readRepository(paths, { wanted: isHost })) {
    if (entry.kind === 'skipped') {
      complain(entry.reason, entry.failed);
      continue;
    }
    const kindName = nameWithKind(entry);
    if (kindName === undefined) {
      complain(`${entry.name} was not checked: its name tells no language, and it does not start like SQL`, false);
      continue;
    }
    tally.files++;
    try {
      const { text, diagnostics } = fix
        ? await fixInPlace(entry, kindName, options, tally)
        : { text: entry.text, diagnostics: lintFile(kindName, entry.text, options) };
      if (diagnostics.length) reports.push({ name: entry.name, text, diagnostics });
    } catch (error) {
      // One file must not cost the report on the others.
      const fault = `internal error on ${entry.name}, which is a fault in wsqlc: ${String(error)}`;
      complain(error instanceof CommandError ? error.message : fault, true);
    }
  }

  // Standard output is taken when the fixed script goes there.
  const stream = fix && readsInput ? process.stderr : process.stdout;
  const rendered = await renderReport(format, reports, stream);
  if (stream === process.stdout) await writeResult(STANDARD_STREAM, Buffer.from(rendered));
  else stream.write(rendered);
  if (format === 'pretty') process.stderr.write(summaryOf(reports, tally, fix));
  if (tally.mended.has(groupWindow.id)) process.stderr.write(SAVEPOINT_NOTE);
  if (tally.failures) return ExitCode.failure;
  const hasFindings = reports.some(({ diagnostics }) => diagnostics.some(({ severity }) => severity !== 'note'));
  return hasFindings ? ExitCode.sqlErrors : ExitCode.success;
}

async function readOptions(args: LintArguments): Promise<LintOptions> {
  const { options, schemas } = await readSetup(args);
  const errors = checkSchemas(options);
  if (!errors.length) return options;
  process.stderr.write(
    renderDiagnostics(errors, ({ schemaIndex = 0 }) => schemas[schemaIndex] ?? { name: '', text: '' }),
  );
  throw new CommandError('nothing was checked, because the schema cannot be read');
}

/** A name that tells the file's language. A file that was asked for by name may be SQL under any extension. */
function nameWithKind({ name, text }: RepositoryFile): string | undefined {
  if (isHost(name)) return name;
  const { key } = new Lexer(text).next();
  return STATEMENT_STARTS.has(key) || key === 'BEGIN' || key === 'ADD' ? `${name}.sql` : undefined;
}

async function fixInPlace(
  file: RepositoryFile,
  kindName: string,
  options: LintOptions,
  tally: Tally,
): Promise<FixedFile> {
  const fixed = fixFile(kindName, file.text, options);
  if (file.name === '<stdin>') await writeResult(STANDARD_STREAM, file.encode(fixed.text));
  else if (fixed.text !== file.text) await writeResult(file.name, file.encode(fixed.text));
  for (const [rule, count] of fixed.mended) tally.mended.set(rule, (tally.mended.get(rule) ?? 0) + count);
  return fixed;
}
