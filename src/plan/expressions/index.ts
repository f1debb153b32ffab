export { callOf } from './calls.js';
export { castTo } from './casts.js';
export { sqlTypeOf } from './data-types.js';
export { describeScalar } from './describe-scalar.js';
export { atPlace } from './misfit.js';
export { fieldOf, literalOf, mapInputs, operandsOfScalar } from './scalar.js';
export type { InputScalar, LiteralScalar, LiteralValue, Scalar } from './scalar.js';
export { assumedResult, typeCondition, typeExpression, type TypingEnvironment } from './type-expression.js';
