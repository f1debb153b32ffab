import type { SqlFunction } from './entry.js';

export const CLOCK: readonly SqlFunction[] = [
  {
    names: ['PROCTIME', 'NOW', 'CURRENT_TIMESTAMP', 'CURRENT_ROW_TIMESTAMP'],
    usage: 'PROCTIME(), NOW(), CURRENT_TIMESTAMP, CURRENT_ROW_TIMESTAMP()',
    doc: "The pipeline's clock, as a TIMESTAMP_LTZ(3).",
    examples: ['PROCTIME()', 'NOW()', 'CURRENT_TIMESTAMP', 'CURRENT_ROW_TIMESTAMP()'],
    takes: '',
    code: (site) => site.now(),
  },
  {
    names: ['LOCALTIMESTAMP', 'CURRENT_DATE', 'CURRENT_TIME', 'LOCALTIME'],
    usage: 'LOCALTIMESTAMP, CURRENT_DATE, CURRENT_TIME, LOCALTIME',
    doc: "The same, on the wall clock of the session's zone.",
    examples: ['LOCALTIMESTAMP', 'CURRENT_DATE', 'CURRENT_TIME', 'LOCALTIME'],
    takes: '',
    lower: (call) => call.cast(call.apply('NOW'), call.type),
  },
];
