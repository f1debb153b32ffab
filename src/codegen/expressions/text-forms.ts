import { isBytes, isText, isWide, withNullable } from '../../analysis/types/families.js';
import type { SqlType } from '../../analysis/types/sql-type.js';
import type { CodeContext } from '../code-context.js';
import { emitWallMillis } from './code-site.js';
import { reuse, runtimeCall } from './value.js';

/** A value that is not NULL, as CAST to STRING prints it. */
export function emitText(code: string, type: SqlType, timeZone: string, ctx: CodeContext): string {
  if (isText(type)) return code;
  if (isBytes(type)) return runtimeCall(ctx, 'bytesToText', code);
  const part = (path: string, partType: SqlType): string => {
    const text = emitText(path, partType, timeZone, ctx);
    return partType.nullable ? `(${path} === null ? "NULL" : ${text})` : text;
  };
  switch (type.kind) {
    case 'BOOLEAN':
      return `(${code} ? "TRUE" : "FALSE")`;
    case 'DECIMAL':
      return runtimeCall(ctx, 'formatDecimal', code, type.scale);
    case 'FLOAT':
      return runtimeCall(ctx, 'formatFloat', code);
    case 'DOUBLE':
      return runtimeCall(ctx, 'formatDouble', code);
    case 'DATE':
      return runtimeCall(ctx, 'formatDate', code);
    case 'TIME':
      return runtimeCall(ctx, 'timeToText', code, type.precision);
    case 'TIMESTAMP':
      return runtimeCall(ctx, 'formatTimestamp', code, type.precision);
    case 'TIMESTAMP_LTZ': {
      if (!isWide(type))
        return runtimeCall(ctx, 'formatTimestamp', emitWallMillis(code, type, timeZone, ctx), type.precision);
      const [first, again] = reuse(code, withNullable(type, false), ctx);
      const wall = runtimeCall(
        ctx,
        'withTimestampMillis',
        first,
        type.precision,
        emitWallMillis(again, type, timeZone, ctx),
      );
      return runtimeCall(ctx, 'formatTimestamp', wall, type.precision);
    }
    case 'ARRAY':
      return `("[" + ${code}.map((item) => ${part('item', type.element)}).join(", ") + "]")`;
    case 'MAP':
    case 'MULTISET': {
      const key = part('key', type.kind === 'MAP' ? type.key : type.element);
      const value = type.kind === 'MAP' ? part('value', type.value) : 'value';
      return `("{" + [...${code}].map(([key, value]) => ${key} + "=" + ${value}).join(", ") + "}")`;
    }
    case 'ROW': {
      const [first, row] = reuse(code, withNullable(type, false), ctx);
      const fields = type.fields.map((field, index) => part(`${row}[${index}]`, field.type));
      return `(${first === row ? '' : `${first}, `}"(" + [${fields.join(', ')}].join(", ") + ")")`;
    }
    default:
      return `String(${code})`;
  }
}
