import { withNullable } from '../../analysis/types/families.js';
import type { SqlType } from '../../analysis/types/sql-type.js';
import type { CodeContext } from '../code-context.js';
import { heldType } from './held-types.js';
import { reuse } from './value.js';

/** Converts the part that `code` names. `index` is its place in `partsOfType`. */
type ConvertPart = (code: string, type: SqlType, index: number) => string;

/** Rebuilds an ARRAY, MAP, MULTISET or ROW from its converted parts, unless none of them changes. */
export function emitMapParts(code: string, from: SqlType, to: SqlType, ctx: CodeContext, convert: ConvertPart): string {
  if (from.kind !== 'ROW') return emitMapCollection(code, from, convert) ?? code;
  const [first, row] = reuse(code, withNullable(from, false), ctx);
  const fields = from.fields.map((field, index) => convert(`${row}[${index}]`, field.type, index));
  const rebuilt = `[${fields.join(', ')}]${ctx.ts(` as ${heldType(withNullable(to, false), ctx)}`)}`;
  return first === row ? `(${rebuilt})` : `(${first}, ${rebuilt})`;
}

/** Undefined if no part changes. */
export function emitMapCollection(code: string, type: SqlType, convert: ConvertPart): string | undefined {
  if (type.kind === 'ARRAY') {
    const item = convert('item', type.element, 0);
    return item === 'item' ? undefined : `${code}.map((item) => (${item}))`;
  }
  if (type.kind !== 'MAP' && type.kind !== 'MULTISET') return undefined;
  const key = convert('key', type.kind === 'MAP' ? type.key : type.element, 0);
  const value = type.kind === 'MAP' ? convert('value', type.value, 1) : 'value';
  if (key === 'key' && value === 'value') return undefined;
  return `new Map([...${code}].map(([key, value]) => [${key}, ${value}]))`;
}
