// Replaces tsc's dist/src/cli with bundles. Node takes longer to load a hundred modules than wsqlc takes to compile.
import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, relative, resolve, sep } from 'node:path';
import { build } from 'esbuild';
import loadWithCodeCache from './load-with-code-cache.cjs';

const OUT = 'dist/src/cli';

/** Keeps `import.meta.url` what it is in tsc's output, so that a module still finds the files around it. */
function ownUrls(urlOf) {
  const setup = (bundler) =>
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const built = relative(OUT, join('dist', relative('.', path))).replace(/\.ts$/, '.js');
      const url = urlOf(JSON.stringify(`./${built.replaceAll(sep, '/')}`));
      return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', url), loader: 'ts' };
    });
  return { name: 'own-urls', setup };
}

/** Puts other code in the place of an import. */
function replacing(filter, contents) {
  const namespace = filter.source;
  const setup = (bundler) => {
    bundler.onResolve({ filter }, ({ path }) => ({ path, namespace }));
    bundler.onLoad({ filter: /./, namespace }, () => ({ contents, resolveDir: 'scripts' }));
  };
  return { name: 'replacing', setup };
}

function leftOut(filter, path) {
  const setup = (bundler) => bundler.onResolve({ filter }, (found) => ({ path: path ?? found.path, external: true }));
  return { name: 'left-out', setup };
}

/** The licences of the packages that a bundle holds copies of. */
function licensesOf({ inputs }) {
  const folders = new Set(Object.keys(inputs).flatMap((path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${folder.replace(/.*node_modules\//, '')}\n\n${readFileSync(join(folder, file), 'utf8')}`;
  });
  return notices.join('\n\n');
}

const shared = { bundle: true, platform: 'node', target: 'node20', packages: 'external', logLevel: 'warning' };

rmSync(OUT, { recursive: true, force: true });
const [, plain] = await Promise.all([
  // Every command, with each one's code in a chunk of its own.
  build({
    ...shared,
    entryPoints: ['src/cli/commands.ts'],
    outdir: OUT,
    outExtension: { '.js': '.mjs' },
    format: 'esm',
    splitting: true,
    plugins: [ownUrls((path) => `new URL(${path}, import.meta.url).href`)],
  }),
  // A plain `compile`, as CommonJS, which can be loaded from bytecode. It never generates a module.
  build({
    ...shared,
    entryPoints: ['src/cli/plain-compile.ts'],
    outdir: OUT,
    format: 'cjs',
    supported: { 'dynamic-import': false },
    packages: 'bundle',
    external: ['iconv-lite', 'write-file-atomic'],
    mainFields: ['module', 'main'],
    metafile: true,
    plugins: [
      ownUrls((path) => `require('node:url').pathToFileURL(require('node:path').join(__dirname, ${path})).href`),
      leftOut(/\/pipeline-module\.js$/),
    ],
  }),
  build({
    ...shared,
    entryPoints: ['src/cli/main.ts'],
    outdir: OUT,
    format: 'cjs',
    plugins: [
      leftOut(/^\.\/commands\.js$/, './commands.mjs'),
      replacing(
        /^\.\/plain-compile\.js$/,
        `const load = require('./load-with-code-cache.cjs');
         exports.runPlainCompile = load(require('node:path').join(__dirname, 'plain-compile.js'), require).exports.runPlainCompile;`,
      ),
    ],
  }),
]);
writeFileSync(join(OUT, 'plain-compile.licenses.txt'), licensesOf(plain.metafile));
// Starting Node's loader of ES modules would cost a plain `compile` more than its own work does.
writeFileSync(join(OUT, 'package.json'), '{ "type": "commonjs" }\n');
chmodSync(join(OUT, 'main.js'), 0o755);

// V8 compiles a function when it is first called, so the bytecode is saved after a compile that calls the usual ones.
const bundle = resolve(OUT, 'plain-compile.js');
const { script, exports } = loadWithCodeCache(bundle, createRequire(bundle));
const scratch = mkdtempSync(join(tmpdir(), 'wsqlc-build-'));
const { write } = process.stderr;
let notes = '';
process.stderr.write = (text) => (notes += text);
const config = join(scratch, 'wsqlc.config.json');
writeFileSync(config, '{ "flink": "1.20", "build": [{ "inputs": "sql" }] }');
await exports.runPlainCompile({ file: 'examples/revenue.sql', output: join(scratch, 'out.sql'), config });
process.stderr.write = write;
rmSync(scratch, { recursive: true });
if (process.exitCode) throw new Error(`the bundled command fails on the example:\n${notes}`);
writeFileSync(`${bundle}.cache`, script.createCachedData());
