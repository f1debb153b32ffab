export { quoted } from '../../plan/expressions/functions/quoted.js';
export { emitZone } from './code-site.js';
export { emitCondition, emitScalar } from './emit-scalar.js';
export { heldType } from './held-types.js';
export { emitCompare } from './ordering.js';
export { emitFromPublic, emitToPublic } from './public-edge.js';
export { publicInputType, publicOutputType } from './public-types.js';
