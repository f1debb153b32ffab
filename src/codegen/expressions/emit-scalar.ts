import { withNullable } from '../../analysis/types/families.js';
import type { LiteralValue } from '../../analysis/types/sql-type.js';
import { quoted } from '../../plan/expressions/functions/quoted.js';
import { findFunction } from '../../plan/expressions/functions/table.js';
import type { CallScalar, Scalar, SuppliedScalar } from '../../plan/expressions/scalar.js';
import type { CodeContext } from '../code-context.js';
import { emitCast } from './casts.js';
import { codeSiteOf } from './code-site.js';
import { emitControlFlow, emitTest, type Emitter } from './control-flow.js';
import { heldType } from './held-types.js';
import { emitFromPublic, emitToPublic } from './public-edge.js';
import { emitTableResult } from './table-results.js';
import { checked, closed, emitReceiver, valueOf, type Value } from './value.js';

/** A JavaScript expression for the held value. `inputs[i]` is a variable or a property path. */
export function emitScalar(scalar: Scalar, inputs: readonly string[], ctx: CodeContext): string {
  return closed(emitterOf(inputs, ctx).value(scalar));
}

/** A JavaScript boolean, which is true only where the SQL value is TRUE. */
export function emitCondition(scalar: Scalar, inputs: readonly string[], ctx: CodeContext): string {
  return emitTest(scalar, true, emitterOf(inputs, ctx));
}

function emitterOf(inputs: readonly string[], ctx: CodeContext): Emitter {
  const emitter: Emitter = {
    ctx,
    value: (scalar) => emitValue(scalar, inputs, emitter),
    present: (scalar) => checked(emitter.value(scalar), scalar.type, ctx),
  };
  return emitter;
}

function emitValue(scalar: Scalar, inputs: readonly string[], emitter: Emitter): Value {
  const typed = (code: string): Value => valueOf(scalar.type.nullable ? { orNull: code } : code);
  switch (scalar.kind) {
    case 'input': {
      const code = inputs[scalar.index];
      if (code === undefined) throw new RangeError(`The expression reads input ${scalar.index}, which was not given`);
      return typed(code);
    }
    case 'literal':
      return typed(emitLiteral(scalar.value, emitter.ctx));
    case 'field': {
      const [row] = scalar.args;
      const { code, unlessNull } = emitter.present(row);
      const nullable = row.type.kind === 'ROW' && row.type.fields[scalar.index]?.type.nullable;
      const field = `${code}[${scalar.index}]`;
      return valueOf(nullable ? { orNull: field } : field, unlessNull);
    }
    case 'cast': {
      const [source] = scalar.args;
      if (source.type.kind === 'NULL') return typed('null');
      const { code, unlessNull } = emitter.present(source);
      const whole =
        'element' in source.type || source.type.kind === 'MAP' ? emitReceiver(code, source.type, emitter.ctx) : code;
      return valueOf(emitCast(whole, source.type, scalar.type, scalar, emitter.ctx), unlessNull);
    }
    case 'required':
      return valueOf(
        `${emitter.ctx.runtime('requireForSink')}${emitter.ctx.ts(`<${heldType(scalar.type, emitter.ctx)}>`)}(${closed(emitter.value(scalar.args[0]))}, ${quoted(scalar.column)})`,
      );
    case 'supplied':
      return typed(emitSupplied(scalar, emitter));
    case 'call':
      return emitControlFlow(scalar, emitter) ?? emitCall(scalar, emitter);
  }
}

function emitLiteral(value: LiteralValue, ctx: CodeContext): string {
  if (typeof value === 'string') return quoted(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'object' && value) return ctx.constant('bytes', `new Uint8Array([${value.join(', ')}])`);
  return String(value);
}

function emitCall(call: CallScalar, emitter: Emitter): Value {
  const entry = findFunction(call.name);
  if (!entry?.code) throw new TypeError(`${call.name} has no code`);
  const site = codeSiteOf(call, emitter.ctx);
  if (entry.takesNulls) return valueOf(entry.code(site, ...call.args.map((arg) => closed(emitter.value(arg)))));
  const args = call.args.map((arg) => emitter.present(arg));
  const unlessNull = [...new Set(args.flatMap((arg) => arg.unlessNull))];
  return valueOf(entry.code(site, ...args.map((arg) => arg.code)), unlessNull);
}

function emitSupplied(call: SuppliedScalar, emitter: Emitter): string {
  const { name, args, type, timeZone } = call;
  const { ctx } = emitter;
  const values = args.map((arg) => emitToPublic(arg.type, closed(emitter.value(arg)), timeZone, ctx));
  const result = `${ctx.supplied(name)}(${values.join(', ')})`;
  if (call.rows) return emitTableResult(call, result, ctx);
  return emitFromPublic(withNullable(type, true), result, `${name}()`, timeZone, ctx);
}
