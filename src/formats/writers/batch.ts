/** Bytes that are written often, as the words that copy them fastest. */
export interface Constant {
  readonly words: Int32Array;
  readonly length: number;
}

export function constantOf(text: string): Constant {
  const length = Buffer.byteLength(text);
  const bytes = Buffer.alloc((length + 3) & ~3);
  bytes.write(text);
  return { words: new Int32Array(bytes.length / 4).map((_, at) => bytes.readInt32LE(at * 4)), length };
}

/** Lines that wait to be written, as UTF-8. Joining strings for them costs several times as much. */
export class Batch {
  bytes = Buffer.allocUnsafeSlow(1 << 17);
  length = 0;
  private view = new DataView(this.bytes.buffer);

  /** Makes room for this many more bytes. */
  reserve(count: number): Buffer {
    if (this.length + count > this.bytes.length) this.grow(count);
    return this.bytes;
  }

  constant({ words, length }: Constant): void {
    this.reserve(length + 3);
    const { view, length: start } = this;
    for (let at = 0; at < words.length; at++) view.setInt32(start + at * 4, words[at] as number, true);
    this.length = start + length;
  }

  text(text: string): void {
    this.length += this.reserve(text.length * 3).write(text, this.length);
  }

  /** The bytes hold only until more are added. */
  take(): Buffer {
    const bytes = this.bytes.subarray(0, this.length);
    this.length = 0;
    return bytes;
  }

  private grow(count: number): void {
    const grown = Buffer.allocUnsafeSlow((this.length + count) * 2);
    this.bytes.copy(grown, 0, 0, this.length);
    this.bytes = grown;
    this.view = new DataView(grown.buffer);
  }
}
