import type { Argv } from 'yargs';
import type { ReadSettings } from '../../formats/row-source.js';
import { oneOf, SINGLE } from '../script-flags.js';

/** The flags that say how files of rows are read. */
export interface ReadFlags {
  readonly 'skip-bad-rows'?: boolean;
  readonly header?: ReadSettings['header'];
  readonly encoding?: string;
  readonly 'decimal-mark'?: ReadSettings['decimalMark'];
  readonly 'date-order'?: ReadSettings['dateOrder'];
  readonly 'epoch-unit'?: ReadSettings['epochUnit'];
}

const WHERE_AMBIGUOUS = 'Where a file is ambiguous:';

export function withReadFlags<Earlier>(command: Argv<Earlier>): Argv<Earlier & ReadFlags> {
  return command
    .option('skip-bad-rows', { type: 'boolean', describe: 'Count a bad row and go on' })
    .option('header', {
      ...oneOf('auto', 'ignore', 'none'),
      group: WHERE_AMBIGUOUS,
      describe: "A CSV file's first row: match its names, skip it, or read it as data",
      defaultDescription: 'auto',
    })
    .option('encoding', { ...SINGLE, group: WHERE_AMBIGUOUS, describe: 'Such as windows-1251, gbk or shift_jis' })
    .option('decimal-mark', { ...oneOf('point', 'comma'), group: WHERE_AMBIGUOUS, describe: 'For 1.234 and 1,234' })
    .option('date-order', { ...oneOf('dmy', 'mdy'), group: WHERE_AMBIGUOUS, describe: 'For 01/02/2024' })
    .option('epoch-unit', {
      ...oneOf('s', 'ms', 'us', 'ns'),
      group: WHERE_AMBIGUOUS,
      describe: 'For a time that is a count since 1970',
    });
}
