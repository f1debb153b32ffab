import { MAX_LENGTH, type Field } from '../../analysis/types/sql-type.js';
import type { RowSink } from '../../flink/submit/run-step.js';
import { createWriter, type OutputFormat, type RowWriter } from '../../formats/writers/index.js';
import { OUTPUT_COLUMN } from '../../formats/writers/writer.js';
import { explained } from '../files.js';
import { OutputClosed } from '../run/standard-output.js';

const OUTPUT: Field = { name: OUTPUT_COLUMN, type: { kind: 'VARCHAR', length: MAX_LENGTH, nullable: false } };

/** Writes results to standard output, one after the other. It waits for a slow reader without blocking, so heartbeats and Ctrl-C go on. */
export class Results {
  private writer: RowWriter | undefined;
  private pending = '';

  constructor(
    private readonly format: OutputFormat,
    private readonly signal: AbortSignal,
  ) {}

  /** With a name, each row says which result it belongs to. */
  open(columns: readonly Field[], timeZone: string, name: string | undefined): RowSink {
    const lead = name === undefined || this.format === 'table' ? [] : [name];
    const writer = createWriter(this.format, {
      results: [{ name: name ?? '', columns: lead.length ? [OUTPUT, ...columns] : columns }],
      timeZone,
      write: (text) => (this.pending += text),
    });
    this.writer = writer;
    return (rows) => {
      for (const row of rows) writer.rows[0]?.(...lead, ...row);
      writer.flush();
      return this.drain();
    };
  }

  close(): Promise<void> {
    this.writer?.end();
    this.writer = undefined;
    return this.drain();
  }

  private async drain(): Promise<void> {
    const { pending, signal } = this;
    if (!pending) return;
    this.pending = '';
    signal.throwIfAborted();
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) => {
      const giveUp = (): void => resolve(undefined);
      signal.addEventListener('abort', giveUp);
      process.stdout.write(pending, (failure) => {
        signal.removeEventListener('abort', giveUp);
        resolve(failure);
      });
    });
    signal.throwIfAborted();
    if (error) throw error.code === 'EPIPE' ? new OutputClosed() : explained(error, 'cannot write to standard output');
  }
}
