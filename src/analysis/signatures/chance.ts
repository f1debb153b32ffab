import { DOUBLE, INT } from '../types/families.js';
import { signature, type Signature } from './signature.js';

export const CHANCE: readonly Signature[] = [
  signature('RAND', 'int?', DOUBLE),
  signature('RAND_INTEGER', 'int int?', INT),
  signature('UUID', '', { kind: 'CHAR', length: 36, nullable: false }),
];
