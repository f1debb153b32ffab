export type * from './data-types.js';
export type * from './expressions.js';
export * from './names.js';
export type * from './queries.js';
export type * from './slips.js';
export type * from './statements.js';
