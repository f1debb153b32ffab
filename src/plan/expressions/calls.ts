import { isBefore, type FlinkVersion } from '../../analysis/flink-versions.js';
import { resultOf } from '../../analysis/signatures/index.js';
import { matchesParameters } from '../../analysis/signatures/parameters.js';
import { describeType } from '../../analysis/types/describe-type.js';
import { withNullable } from '../../analysis/types/families.js';
import { castTo } from './casts.js';
import type { Lowering } from './functions/entry.js';
import { findFunction } from './functions/table.js';
import { unsupported } from './placing.js';
import type { Scalar } from './scalar.js';

export interface Session {
  readonly timeZone: string;
  readonly flink: FlinkVersion;
}

/** A pipeline has the functions of 1.20, whichever earlier version is named. */
export function signatureVersion(flink: FlinkVersion): FlinkVersion {
  return isBefore(flink, '1.20') ? '1.20' : flink;
}

/** A call as the scalars that code is written for. Its type is the one that its signature gives. */
export function lowerCall(
  name: string,
  args: readonly Scalar[],
  session: Session,
  words: readonly string[] = [],
): Scalar {
  const { timeZone, flink } = session;
  const entry = findFunction(name) ?? unsupported(`${name} is not supported`);
  const result = resultOf({ name, words, flink: signatureVersion(flink) }, args);
  const refuse = (fix = `write ${entry.usage}`): never =>
    unsupported(`${name} of (${args.map(({ type }) => describeType(type)).join(', ')}) is not supported`, fix);
  if (!matchesParameters(entry.takes, args)) refuse();
  const call: Lowering = {
    name,
    words,
    timeZone,
    flink,
    get type() {
      return result ?? refuse();
    },
    returns(operands = args, kept = words) {
      // A cast that was added to an operand may make NULL of it.
      const nullable = call.type.nullable || (!entry.takesNulls && operands.some((operand) => operand.type.nullable));
      return { kind: 'call', name, args: operands, words: kept, timeZone, type: withNullable(call.type, nullable) };
    },
    cast: (scalar, type) => castTo(scalar, type, timeZone),
    apply: (other, ...operands) => lowerCall(other, operands, session),
    refuse,
  };
  return entry.lower ? entry.lower(call, ...args) : call.returns();
}

/** A call of an operator or a function that is typed alike in every version of Flink. */
export function callOf(operator: string, args: readonly Scalar[], timeZone: string): Scalar {
  return lowerCall(operator, args, { timeZone, flink: '1.20' });
}
