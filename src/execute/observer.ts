/** Hears of a run while it goes on. */
export interface Observer {
  /** A bad row was skipped, or a bad value was read as NULL. The message names its place. */
  onBad(kind: 'row' | 'value', message: string): void;
  onWarning(message: string): void;
  /** `share` is the part of the input that has been read, if its size is known. */
  onProgress(rows: number, share: number | undefined): void;
}
