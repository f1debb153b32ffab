import type { Job, Stateful } from '../job.js';
import { KeyTree } from '../windows/key-tree.js';
import { Timers } from '../windows/timers.js';

/** The rows of one key and one time, in the order in which they came. With no rows it is only a timer. */
export interface Peers<Row> {
  /** The key's parts, and then the time. */
  readonly path: readonly unknown[];
  readonly time: number;
  readonly order: number;
  readonly rows: Row[];
}

/** Holds rows until the watermark reaches their time. */
export class WaitingPeers<Row> implements Stateful {
  watermark = -Infinity;
  private nextOrder = 0;
  private readonly tree = new KeyTree<Peers<Row>>();
  private readonly timers = new Timers<Peers<Row>>();
  private readonly path: unknown[] = [];
  private readonly key: unknown[];
  private readonly parts: number;

  /** `key` is the operator's own. It is read for each row, and set for each time that is due. */
  constructor(job: Job, key: unknown[], parts: number) {
    this.key = key;
    this.parts = parts;
    job.operators.push(this);
  }

  at(time: number): Row[] {
    const { path, parts } = this;
    for (let part = 0; part < parts; part++) path[part] = this.key[part];
    path[parts] = time;
    return (this.tree.get(path) ?? this.keep({ path: path.slice(), time, order: this.nextOrder++, rows: [] })).rows;
  }

  /** As on Flink, a time that the watermark has already passed waits until it next moves. */
  advance(watermark: number, take: (time: number, rows: Row[]) => void): void {
    if (watermark <= this.watermark) return;
    this.watermark = watermark;
    for (let timer; (timer = this.timers.first) && timer.time <= watermark;) {
      const { path, time, rows } = timer.item;
      this.timers.removeFirst();
      this.tree.delete(path);
      for (let part = 0; part < this.parts; part++) this.key[part] = path[part];
      take(time, rows);
    }
  }

  save(): unknown {
    return [this.watermark, this.nextOrder, [...this.tree.values(this.parts + 1)]];
  }

  load(state: unknown): void {
    const [watermark, nextOrder, waiting] = state as [number, number, Peers<Row>[]];
    this.watermark = watermark;
    this.nextOrder = nextOrder;
    for (const peers of waiting) this.keep(peers);
  }

  private keep(peers: Peers<Row>): Peers<Row> {
    this.tree.set(peers.path, peers);
    this.timers.add({ time: peers.time, order: peers.order, item: peers });
    return peers;
  }
}
