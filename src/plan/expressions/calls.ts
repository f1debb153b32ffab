import { isBefore, type FlinkVersion } from '../../analysis/flink-versions.js';
import { describeType } from '../../analysis/types/describe-type.js';
import { withNullable } from '../../analysis/types/families.js';
import { castTo } from './casts.js';
import type { Typing } from './functions/entry.js';
import { matchesParameters } from './functions/parameters.js';
import { findFunction } from './functions/table.js';
import { unsupported, wrongType } from './misfit.js';
import type { Scalar } from './scalar.js';

export interface Session {
  readonly timeZone: string;
  readonly flink: FlinkVersion;
}

export function typeCall(
  name: string,
  args: readonly Scalar[],
  session: Session,
  words: readonly string[] = [],
): Scalar {
  const { timeZone, flink } = session;
  const entry = findFunction(name) ?? unsupported(`${name} is not supported`);
  if (entry.since && isBefore(flink, entry.since)) wrongType(`${name} needs Flink ${entry.since} or later`);
  const types = args.map((arg) => arg.type);
  const call: Typing = {
    name,
    words,
    timeZone,
    flink,
    returns(type, operands = args, kept = words) {
      const nullable = type.nullable || (!entry.takesNulls && operands.some((operand) => operand.type.nullable));
      return { kind: 'call', name, args: operands, words: kept, timeZone, type: withNullable(type, nullable) };
    },
    cast: (scalar, type) => castTo(scalar, type, timeZone),
    apply: (other, ...operands) => typeCall(other, operands, session),
    mismatch(fix) {
      const bareNull = types.some((type) => type.kind === 'NULL');
      const wayOut = fix ?? (bareNull ? 'give the NULL a type, as in CAST(NULL AS INT)' : `write ${entry.usage}`);
      return wrongType(`${name} does not take (${types.map(describeType).join(', ')})`, wayOut);
    },
  };
  if (!matchesParameters(entry.parameters, types)) call.mismatch();
  return entry.type(call, ...args);
}

/** A call of an operator or a function that is typed alike in every version of Flink. */
export function callOf(operator: string, args: readonly Scalar[], timeZone: string): Scalar {
  return typeCall(operator, args, { timeZone, flink: '1.20' });
}
