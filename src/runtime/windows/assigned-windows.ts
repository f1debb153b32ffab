import type { Job, Stateful } from '../job.js';
import type { Zone } from '../values/index.js';
import { Timers } from './timers.js';
import { dueTime } from './window-time.js';

export interface AssignedOptions<Content> {
  readonly zone?: Zone;
  create(): Content;
  emit(content: Content, start: number, end: number): void;
}

/** State for rows that already carry their window's bounds: a regrouping, a Top-N or a join. Flink goes by the end. */
export class AssignedWindows<Content> implements Stateful {
  private windows = new Map<number, { readonly start: number; readonly content: Content }>();
  private readonly timers = new Timers<null>();
  private due = Infinity;
  private watermark = -Infinity;
  private readonly job: Job;
  private readonly options: AssignedOptions<Content>;

  constructor(job: Job, options: AssignedOptions<Content>) {
    this.job = job;
    this.options = options;
    job.operators.push(this);
  }

  /** The window's content, or null if it has fired. */
  contentOf(start: number, end: number): Content | null {
    const window = this.windows.get(end);
    if (window !== undefined) return window.content;
    if (dueTime(end, this.options.zone) <= this.watermark) {
      this.job.dropLateRow();
      return null;
    }
    const content = this.options.create();
    this.windows.set(end, { start, content });
    this.setTimer(end);
    return content;
  }

  advance(watermark: number): void {
    this.watermark = watermark;
    while (watermark >= this.due) {
      const end = this.timers.first?.time;
      if (end === undefined) return;
      const window = this.windows.get(end);
      this.windows.delete(end);
      this.timers.removeFirst();
      this.due = dueTime(this.timers.first?.time ?? Infinity, this.options.zone);
      if (window) this.options.emit(window.content, window.start, end);
    }
  }

  save(): unknown {
    return [this.watermark, this.windows];
  }

  load(state: unknown): void {
    [this.watermark, this.windows] = state as [number, AssignedWindows<Content>['windows']];
    for (const end of this.windows.keys()) this.setTimer(end);
  }

  private setTimer(end: number): void {
    this.timers.add({ time: end, order: 0, item: null });
    this.due = Math.min(this.due, dueTime(end, this.options.zone));
  }
}
