export { editHost } from './edit-host.js';
export { isHost } from './file-kinds.js';
export { findSql } from './find-sql.js';
export { isHandedOn, pieceAt, type EmbeddedScript } from './script.js';
export { groupWindowCalls, mayHoldGroupWindow, outlineOf } from './sql-text.js';
