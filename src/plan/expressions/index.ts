export { callOf } from './calls.js';
export { castTo } from './casts.js';
export { requireKnown } from './data-types.js';
export { describeScalar } from './describe-scalar.js';
export { assumedResult, lowerCondition, lowerExpression, type Environment } from './lower-expression.js';
export { atPlace } from './placing.js';
export { fieldOf, literalOf, mapInputs, operandsOfScalar } from './scalar.js';
export type { InputScalar, LiteralScalar, Scalar } from './scalar.js';
