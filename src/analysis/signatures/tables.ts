import { signature, UNTYPED, type Signature } from './signature.js';

/** The functions that give rows, but for the window TVFs. Their arguments are tables and models, which have no type. */
export const TABLES: readonly Signature[] = [
  signature('UNNEST', 'any...', UNTYPED, { kind: 'table' }),
  signature('ML_PREDICT, ML_EVALUATE', 'any...', UNTYPED, { kind: 'table', since: '2.1' }),
  signature('VECTOR_SEARCH', 'any...', UNTYPED, { kind: 'table', since: '2.2' }),
  signature('FROM_CHANGELOG, TO_CHANGELOG', 'any...', UNTYPED, { kind: 'table', since: '2.3' }),
];
