import type { FlinkVersion } from '../../analysis/flink-versions.js';
import { sqlTypeOf } from '../../analysis/types/declared-types.js';
import type { SqlType } from '../../analysis/types/sql-type.js';
import type { DataType } from '../../syntax/tree/index.js';
import { atPlace, unsupported } from './placing.js';

/** Code needs a known type. */
export function requireKnown(dataType: DataType, flink: FlinkVersion): SqlType {
  return atPlace(dataType, () => {
    const type = sqlTypeOf(dataType, flink);
    if (type) return type;
    for (const part of partsOf(dataType)) requireKnown(part, flink);
    return unsupported(`${dataType.kind === 'scalar' ? `The type ${dataType.name}` : 'This type'} is not supported`);
  });
}

function partsOf(type: DataType): DataType[] {
  if (type.kind === 'scalar') return [];
  if (type.kind === 'row') return type.fields.map((field) => field.type);
  return type.kind === 'map' ? [type.key, type.value] : [type.element];
}
