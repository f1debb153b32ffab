// For loaders that cannot require an ES module: jest's CommonJS mode, and Node before 20.19. Others share the modules.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';

const OUT = 'dist/common-js';
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

await build({
  entryPoints: { index: 'src/index.ts', runtime: 'src/runtime/index.ts' },
  outdir: OUT,
  outExtension: { '.js': '.cjs' },
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  external: Object.keys(dependencies),
  // Those loaders may have no `import()` either.
  supported: { 'dynamic-import': false },
  logLevel: 'warning',
});

// TypeScript takes a declaration file's format from the nearest package.json, so these need copies.
writeFileSync(join(OUT, 'package.json'), '{ "type": "commonjs" }\n');
const declarations = new Set(['src/index.d.ts', 'src/runtime/index.d.ts'].map((path) => join(path)));
for (const path of declarations) {
  cpSync(join('dist', path), join(OUT, path));
  for (const [, imported] of readFileSync(join('dist', path), 'utf8').matchAll(
    /(?:from |import\()['"](\.[^'"]*)\.js['"]/g,
  ))
    declarations.add(join(dirname(path), `${imported}.d.ts`));
}
