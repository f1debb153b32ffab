// Copies the parts of prettier that wsqlc uses into dist, and points the built code at them. All of prettier would be
// half of an install, and a fixed version keeps `wsqlc build --check` from failing when another one is resolved.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';

const OUT = 'dist/prettier';
const IMPORT = /(?<=\b(?:from ?|import\())(["'])prettier(?:\/([\w/]+))?\1/g;

// Its index imports doc, and reads settings in YAML with that plugin.
const parts = new Set(['LICENSE', 'THIRD-PARTY-NOTICES.md', 'doc.mjs', 'plugins/yaml.mjs']);

for (const name of readdirSync('dist/src', { recursive: true })) {
  if (!/\.m?js$/.test(name)) continue;
  const path = join('dist/src', name);
  const code = readFileSync(path, 'utf8');
  const pointed = code.replace(IMPORT, (_, __, part = 'index') => {
    parts.add(`${part}.mjs`);
    return JSON.stringify(relative(dirname(path), join(OUT, `${part}.mjs`)).replaceAll(sep, '/'));
  });
  if (pointed !== code) writeFileSync(path, pointed);
}

for (const part of parts) cpSync(join('node_modules/prettier', part), join(OUT, part));
