import type { Job } from '../job.js';
import { SlicedWindows, type SlicedOptions } from './sliced-windows.js';
import { gridStart } from './window-time.js';

/** Each window is one slice. */
export class TumbleWindows<Groups> extends SlicedWindows<Groups> {
  private readonly tumble: SlicedOptions<Groups>;

  constructor(job: Job, tumble: SlicedOptions<Groups>) {
    super(job, tumble, tumble.size);
    this.tumble = tumble;
  }

  protected boundsAt(time: number): { start: number; end: number } {
    const start = gridStart(time, this.tumble.size, this.tumble.offset ?? 0);
    return { start, end: start + this.tumble.size };
  }

  protected firstEndOf({ end }: { end: number }): number {
    return end;
  }

  protected lastEndOf({ end }: { end: number }): number {
    return end;
  }

  protected fire(): void {
    const [slice] = this.slices;
    if (slice) this.tumble.emit(slice.groups, slice.start, slice.end);
  }
}
