import { isBytes, isText, isWide } from '../../analysis/types/families.js';
import type { SqlType } from '../../analysis/types/sql-type.js';
import type { CodeContext } from '../code-context.js';

/** The TypeScript type of the form that generated code holds a value in. */
export function heldType(type: SqlType, ctx: CodeContext): string {
  if (type.kind === 'NULL') return 'null';
  return type.nullable ? `${presentType(type, ctx)} | null` : presentType(type, ctx);
}

function presentType(type: SqlType, ctx: CodeContext): string {
  switch (type.kind) {
    case 'BOOLEAN':
      return 'boolean';
    case 'ARRAY':
      return `ReadonlyArray<${heldType(type.element, ctx)}>`;
    case 'MULTISET':
      return `ReadonlyMap<${heldType(type.element, ctx)}, number>`;
    case 'MAP':
      return `ReadonlyMap<${heldType(type.key, ctx)}, ${heldType(type.value, ctx)}>`;
    case 'ROW':
      return `readonly [${type.fields.map((field) => heldType(field.type, ctx)).join(', ')}]`;
    default:
      if (isText(type)) return 'string';
      if (isBytes(type)) return 'Uint8Array';
      // Spelled out, because a module that never prints this type must not import an unused name.
      return isWide(type) ? 'number | bigint' : 'number';
  }
}
