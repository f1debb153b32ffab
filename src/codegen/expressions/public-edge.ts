import { INT, INTEGER_BITS, isBytes, isText, isWide, withNullable } from '../../analysis/types/families.js';
import type { SqlType } from '../../analysis/types/sql-type.js';
import { quoted } from '../../plan/expressions/functions/quoted.js';
import type { CodeContext } from '../code-context.js';
import { emitZone } from './code-site.js';
import { emitMapCollection } from './composites.js';
import { heldType } from './held-types.js';
import { convertUnlessNull, isPath, reuse, runtimeCall } from './value.js';

/** Checks what a caller gave, and gives its held form. The code throws a RowError that names column and value. */
export function emitFromPublic(
  type: SqlType,
  code: string,
  column: string,
  timeZone: string,
  ctx: CodeContext,
): string {
  if (type.kind === 'NULL') return 'null';
  if (!type.nullable) return emitAccept(type, code, column, timeZone, ctx);
  const name = isPath(code) ? code : ctx.temporary('unknown');
  const first = name === code ? code : `(${name} = ${code})`;
  return `(${first} == null ? null : ${emitAccept(type, name, column, timeZone, ctx)})`;
}

function emitAccept(type: SqlType, code: string, column: string, timeZone: string, ctx: CodeContext): string {
  const accept = (what: string, ...rest: (string | number)[]): string =>
    runtimeCall(ctx, `accept${what}`, code, quoted(column), ...rest);
  const part = (partType: SqlType, path: string, suffix: string): string =>
    emitFromPublic(partType, path, column + suffix, timeZone, ctx);
  const narrowed = (exact: string): string => (isWide(type) ? exact : `(${exact}${ctx.ts(' as number')})`);
  switch (type.kind) {
    case 'BOOLEAN':
      return accept('Boolean');
    case 'TINYINT':
    case 'SMALLINT':
    case 'INT':
      return accept('Integer', INTEGER_BITS[type.kind]);
    case 'BIGINT':
      return accept('Bigint');
    case 'FLOAT':
      return `Math.fround(${accept('Double')})`;
    case 'DOUBLE':
      return accept('Double');
    case 'DECIMAL':
      return narrowed(accept('Decimal', type.precision, type.scale));
    case 'DATE':
      return accept('Date');
    case 'TIME':
      return accept('Time');
    case 'TIMESTAMP':
    case 'TIMESTAMP_LTZ': {
      const zone = type.kind === 'TIMESTAMP' || timeZone === 'UTC' ? [] : [emitZone(timeZone, ctx)];
      return narrowed(accept('Timestamp', type.precision, ...zone));
    }
    case 'ARRAY':
      return accept('Array', `(item) => ${part(type.element, 'item', '[]')}`);
    case 'MAP':
    case 'MULTISET': {
      const [key, value] = type.kind === 'MAP' ? [type.key, type.value] : [type.element, INT];
      const entry = `(key, value) => [${part(key, 'key', ' (a key)')}, ${part(value, 'value', '[]')}]`;
      return accept('Map', entry, ...keyReader(key).map((name) => ctx.runtime(name)));
    }
    case 'ROW': {
      const fields = type.fields.map(({ name, type: fieldType }) => part(fieldType, fieldPath(name, ctx), `.${name}`));
      const returned = ctx.ts(`: ${heldType(withNullable(type, false), ctx)}`);
      return accept('Row', `(${fields.length ? 'fields' : ''})${returned} => [${fields.join(', ')}]`);
    }
    default:
      if (isText(type)) return accept('String');
      return accept(isBytes(type) ? 'Bytes' : 'Interval');
  }
}

function keyReader({ kind }: SqlType): string[] {
  if (kind === 'BOOLEAN') return ['readBooleanKey'];
  return ['TINYINT', 'SMALLINT', 'INT', 'FLOAT', 'DOUBLE'].includes(kind) ? ['readNumericKey'] : [];
}

function fieldPath(name: string, ctx: CodeContext): string {
  return name in Object.prototype ? runtimeCall(ctx, 'ownFieldOf', 'fields', quoted(name)) : `fields[${quoted(name)}]`;
}

/** The public form of a held value. Collections are copied, so that a caller cannot change the pipeline's state. */
export function emitToPublic(type: SqlType, code: string, timeZone: string, ctx: CodeContext): string {
  if (type.kind === 'NULL' || code === 'null') return 'null';
  if (isText(type) || ['BOOLEAN', 'TINYINT', 'SMALLINT', 'INT', 'DOUBLE'].includes(type.kind)) return code;
  return convertUnlessNull(code, type, ctx, (present) => emitPresent(type, present, timeZone, ctx));
}

function emitPresent(type: SqlType, code: string, timeZone: string, ctx: CodeContext): string {
  const part = (path: string, partType: SqlType): string => emitToPublic(partType, path, timeZone, ctx);
  switch (type.kind) {
    case 'BIGINT':
      return `BigInt(${code})`;
    case 'FLOAT':
      return runtimeCall(ctx, 'shortestFloat', code);
    case 'DECIMAL':
      return runtimeCall(ctx, 'formatDecimal', code, type.scale);
    case 'DATE':
      return runtimeCall(ctx, 'formatDate', code);
    case 'TIME':
      return runtimeCall(ctx, 'formatTime', code, type.precision);
    case 'TIMESTAMP':
      return runtimeCall(ctx, 'formatTimestamp', code, type.precision);
    case 'TIMESTAMP_LTZ':
      return runtimeCall(ctx, 'formatInstant', code, type.precision);
    case 'ARRAY':
      return emitMapCollection(code, type, part) ?? `[...${code}]`;
    case 'MAP':
    case 'MULTISET':
      return emitMapCollection(code, type, part) ?? `new Map(${code})`;
    case 'ROW': {
      const [first, row] = reuse(code, withNullable(type, false), ctx);
      const fields = type.fields.map(({ name, type: fieldType }, index) => {
        // Written plainly, this key would set the object's prototype.
        const key = name === '__proto__' ? `[${quoted(name)}]` : quoted(name);
        return `${key}: ${part(`${row}[${index}]`, fieldType)}`;
      });
      return `(${first === row ? '' : `${first}, `}{ ${fields.join(', ')} })`;
    }
    default:
      return isBytes(type) ? `${code}.slice()` : `Number(${code})`;
  }
}
