// What generated modules import with `--runtime import`. It is not meant to be called by hand.
export * from './job.js';
export * from './pipeline.js';
export * from './row-error.js';
export * from './rows/interval-join.js';
export * from './rows/moments.js';
export * from './rows/ranking.js';
export { SnapshotError, type Snapshot } from './snapshot.js';
export { fromStructuralKey, toStructuralKey } from './state-encoding.js';
export * from './stream.js';
export * from './supplied-functions.js';
export * from './values/index.js';
export * from './windows/assigned-windows.js';
export * from './windows/cumulate.js';
export * from './windows/hop.js';
export * from './windows/session.js';
export * from './windows/sliding-hop.js';
export * from './windows/tumble.js';
export { gridStart } from './windows/window-time.js';
