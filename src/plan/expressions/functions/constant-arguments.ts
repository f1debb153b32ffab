import { unsupported } from '../placing.js';
import { numberOfLiteral, textOfLiteral, type Scalar } from '../scalar.js';

/** For what is checked and translated when the module is generated. */
export function constantText(scalar: Scalar | undefined, what: string): string {
  return textOfLiteral(scalar) ?? unsupported(`${what} must be a string literal`);
}

export function constantNumber(scalar: Scalar | undefined, what: string): number {
  return numberOfLiteral(scalar) ?? unsupported(`${what} must be an integer literal`);
}
