import type { ReadSettings } from '../../formats/row-source.js';
import { CommandError } from '../exit.js';
import type { ReadFlags } from './read-flags.js';

export async function readSettingsOf(flags: ReadFlags): Promise<Omit<ReadSettings, 'timeZone'>> {
  const { encoding } = flags;
  if (encoding !== undefined && !(await import('iconv-lite')).default.encodingExists(encoding))
    throw new CommandError(`--encoding: ${JSON.stringify(encoding)} is not known; name one like windows-1251 or gbk`);
  return {
    encoding,
    header: flags.header,
    skipBadRows: flags['skip-bad-rows'],
    decimalMark: flags['decimal-mark'],
    dateOrder: flags['date-order'],
    epochUnit: flags['epoch-unit'],
  };
}
