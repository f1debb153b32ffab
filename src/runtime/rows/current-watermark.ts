import type { Job, Stateful } from '../job.js';

/** The last watermark to reach a step. Rows that a watermark sets free below get there before it does. */
export class CurrentWatermark implements Stateful {
  time: number | null = null;

  constructor(job: Job) {
    job.operators.push(this);
  }

  advance(watermark: number): void {
    if (Number.isFinite(watermark)) this.time = watermark;
  }

  save(): unknown {
    return this.time;
  }

  load(state: unknown): void {
    this.time = state as number | null;
  }
}
