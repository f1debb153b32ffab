import type { Field, SqlType } from '../../analysis/types/sql-type.js';
import { quoted } from '../../plan/expressions/functions/quoted.js';
import type { SuppliedScalar } from '../../plan/expressions/scalar.js';
import type { CodeContext } from '../code-context.js';
import { emitFromPublic } from './public-edge.js';
import { publicInputType } from './public-types.js';
import { runtimeCall } from './value.js';

function rowOf({ type }: SuppliedScalar): SqlType & { readonly fields: readonly Field[] } {
  if (type.kind !== 'ARRAY' || type.element.kind !== 'ROW') throw new TypeError('a table function gives rows');
  return type.element;
}

/** What a table function may return. */
export function tableResultType(call: SuppliedScalar, ctx: CodeContext): string {
  const row = rowOf(call);
  const values = row.fields.map(({ type }) => publicInputType(type, ctx));
  const listed = values.length === 1 ? values.join() : `readonly [${values.join(', ')}]`;
  return `(Iterable<${call.rows === 'by name' ? publicInputType(row, ctx) : listed}> & object) | null | undefined`;
}

/** Checks what it returned, and gives the held rows. */
export function emitTableResult(call: SuppliedScalar, result: string, ctx: CodeContext): string {
  const place = `${call.name}()`;
  const names =
    call.rows === 'by name'
      ? []
      : [
          `[${rowOf(call)
            .fields.map(({ name }) => quoted(name))
            .join(', ')}]`,
        ];
  const rows = runtimeCall(ctx, 'acceptTableRows', result, quoted(place), ...names);
  return emitFromPublic(call.type, rows, place, call.timeZone, ctx);
}
