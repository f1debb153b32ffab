import { firstAtOrAfter, type Span } from '../../source/span.js';
import { placeholderFor, type Part, type Run } from './parts.js';

export interface PlacedRun extends Run {
  /** Where its text starts in the joined text. */
  readonly at: number;
  /** The index of its part. */
  readonly part: number;
}

/** The text that some literals and splices make together, and where each character of it comes from. */
export class JoinedText {
  readonly text: string;
  /** Only those that give text. */
  readonly runs: PlacedRun[] = [];

  constructor(
    readonly host: string,
    readonly parts: readonly Part[],
  ) {
    let text = '';
    parts.forEach((part, index) => {
      const { start, end } = part;
      const runs: readonly Run[] =
        part.kind === 'literal'
          ? part.runs
          : [{ start, end, text: part.text ?? placeholderFor(host.slice(start, end)), hole: 'splice' }];
      for (const run of runs) {
        if (run.text) this.runs.push({ ...run, at: text.length, part: index });
        text += run.text;
      }
    });
    this.text = text;
  }

  /** The run that holds the character at `offset`. */
  runAt(offset: number): PlacedRun | undefined {
    if (offset >= this.text.length) return undefined;
    return this.runs[firstAtOrAfter(this.runs, offset + 1, ({ at }) => at) - 1];
  }

  toHost({ start, end }: Span): Span {
    const [first, last] = [this.runAt(start), this.runAt(end - 1)];
    const from = first ? offsetIn(first, start, 'start') : (this.runs.at(-1)?.end ?? this.parts[0]?.start ?? 0);
    return { start: from, end: last && end > start ? offsetIn(last, end, 'end') : from };
  }
}

export function offsetIn(run: PlacedRun, offset: number, side: keyof Span): number {
  return run.verbatim ? run.start + offset - run.at : run[side];
}
