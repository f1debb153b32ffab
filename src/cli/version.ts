import { readFileSync } from 'node:fs';

export function version(): string {
  // The bundles lie in dist/src/cli, as this file's own output would.
  const manifest = readFileSync(new URL('../../../package.json', import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}
