import { isAbsolute, relative, resolve, sep } from 'node:path';
import type { Diagnostic } from '../../source/diagnostic.js';

/** With forward slashes, from the working folder, as code hosts want it. Undefined for a file outside that folder. */
export function repositoryPath(name: string): string | undefined {
  const path = relative('.', resolve(name));
  return isAbsolute(path) || path.startsWith(`..${sep}`) ? undefined : path.replaceAll(sep, '/');
}

/** For formats that have one field of text. */
export function fullMessage({ message, detail, fix }: Diagnostic): string {
  return [message, detail, fix && `fix: ${fix}`].filter((part) => part !== undefined).join('\n');
}
