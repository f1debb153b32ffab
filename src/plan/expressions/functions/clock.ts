import { DATE } from '../../../analysis/types/families.js';
import type { SqlType } from '../../../analysis/types/sql-type.js';
import type { SqlFunction } from './entry.js';

const INSTANT: SqlType = { kind: 'TIMESTAMP_LTZ', precision: 3, nullable: false };

const LOCAL_TYPES: Readonly<Record<string, SqlType>> = {
  CURRENT_DATE: DATE,
  LOCALTIMESTAMP: { kind: 'TIMESTAMP', precision: 3, nullable: false },
};

export const CLOCK: readonly SqlFunction[] = [
  {
    names: ['PROCTIME', 'NOW', 'CURRENT_TIMESTAMP', 'CURRENT_ROW_TIMESTAMP'],
    usage: 'PROCTIME(), NOW(), CURRENT_TIMESTAMP, CURRENT_ROW_TIMESTAMP()',
    doc: "The pipeline's clock, as a TIMESTAMP_LTZ(3).",
    examples: ['PROCTIME()', 'NOW()', 'CURRENT_TIMESTAMP', 'CURRENT_ROW_TIMESTAMP()'],
    parameters: '',
    type: (call) => call.returns(INSTANT),
    code: (site) => site.now(),
  },
  {
    names: ['LOCALTIMESTAMP', 'CURRENT_DATE', 'CURRENT_TIME', 'LOCALTIME'],
    usage: 'LOCALTIMESTAMP, CURRENT_DATE, CURRENT_TIME, LOCALTIME',
    doc: "The same, on the wall clock of the session's zone.",
    examples: ['LOCALTIMESTAMP', 'CURRENT_DATE', 'CURRENT_TIME', 'LOCALTIME'],
    parameters: '',
    type: (call) =>
      call.cast(call.apply('NOW'), LOCAL_TYPES[call.name] ?? { kind: 'TIME', precision: 0, nullable: false }),
  },
];
