export interface Timer<Item> {
  time: number;
  /** Breaks ties, so that the order does not depend on when a timer was set. */
  readonly order: number;
  readonly item: Item;
}

/** A binary heap, earliest first. */
export class Timers<Item> {
  private readonly heap: Timer<Item>[] = [];

  get first(): Timer<Item> | undefined {
    return this.heap[0];
  }

  add(timer: Timer<Item>): void {
    let index = this.heap.length;
    while (index > 0) {
      const parent = this.heap[(index - 1) >>> 1] as Timer<Item>;
      if (!isEarlierTimer(timer, parent)) break;
      this.heap[index] = parent;
      index = (index - 1) >>> 1;
    }
    this.heap[index] = timer;
  }

  removeFirst(): void {
    const last = this.heap.pop();
    if (last !== undefined && this.heap.length > 0) this.replaceFirst(last);
  }

  /** Call it too after putting off the first timer's own time. */
  replaceFirst(timer: Timer<Item>): void {
    const { heap } = this;
    let index = 0;
    for (let left = 1; left < heap.length; left = 2 * index + 1) {
      const rightIsEarlier =
        left + 1 < heap.length && isEarlierTimer(heap[left + 1] as Timer<Item>, heap[left] as Timer<Item>);
      const child = rightIsEarlier ? left + 1 : left;
      if (!isEarlierTimer(heap[child] as Timer<Item>, timer)) break;
      heap[index] = heap[child] as Timer<Item>;
      index = child;
    }
    heap[index] = timer;
  }
}

function isEarlierTimer(a: Timer<unknown>, b: Timer<unknown>): boolean {
  return a.time < b.time || (a.time === b.time && a.order < b.order);
}
