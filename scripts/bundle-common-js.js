// For loaders that cannot require an ES module: jest's CommonJS mode, and Node before 20.19. Others share the modules.
import { build } from 'esbuild';

await build({
  entryPoints: { index: 'src/index.ts', runtime: 'src/runtime/index.ts' },
  outdir: 'dist/common-js',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  // Prettier is bundled, since those loaders cannot import its copy in dist either.
  external: ['fastest-levenshtein'],
  minifyWhitespace: true,
  logLevel: 'warning',
});
