// Replaces tsc's dist/src/cli with bundles. Node takes longer to load a hundred modules than wsqlc takes to compile.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative, sep } from 'node:path';
import { build } from 'esbuild';

const OUT = 'dist/src/cli';
const PLAIN_COMMANDS = ['compile', 'run'];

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

/** The licences of the packages that the bundles hold copies of. */
function licensesOf(inputs) {
  const folders = new Set(inputs.flatMap((path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${folder.replace(/.*node_modules\//, '')}\n\n${readFileSync(join(folder, file), 'utf8')}`;
  });
  return notices.join('\n\n');
}

const shared = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
  minifyWhitespace: true,
  logLevel: 'warning',
};

/** As CommonJS, which can be loaded from bytecode. It never generates a module, nor imports the user's functions. */
function buildPlain(command) {
  return build({
    ...shared,
    entryPoints: [`src/cli/${command}/plain.ts`],
    outfile: join(OUT, `plain-${command}.js`),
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
  });
}

function loadingPlain(command) {
  return replacing(
    new RegExp(`^\\./${command}/plain\\.js$`),
    `const load = require('./load-with-code-cache.cjs');
     exports.runPlain = load(require('node:path').join(__dirname, 'plain-${command}.js'), require).exports.runPlain;`,
  );
}

rmSync(OUT, { recursive: true, force: true });
const [plainBundles] = await Promise.all([
  Promise.all(PLAIN_COMMANDS.map(buildPlain)),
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
  build({
    ...shared,
    entryPoints: ['src/cli/main.ts'],
    outdir: OUT,
    format: 'cjs',
    plugins: [leftOut(/^\.\/commands\.js$/, './commands.mjs'), ...PLAIN_COMMANDS.map(loadingPlain)],
  }),
]);
writeFileSync(
  join(OUT, 'licenses.txt'),
  licensesOf(plainBundles.flatMap(({ metafile }) => Object.keys(metafile.inputs))),
);
// Starting Node's loader of ES modules would cost a plain `compile` more than its own work does.
writeFileSync(join(OUT, 'package.json'), '{ "type": "commonjs" }\n');
chmodSync(join(OUT, 'main.js'), 0o755);

const scratch = mkdtempSync(join(tmpdir(), 'wsqlc-build-'));
const config = join(scratch, 'wsqlc.config.json');
writeFileSync(config, '{ "flink": "1.20", "build": [{ "inputs": "sql" }] }');
for (const command of PLAIN_COMMANDS) {
  const args = JSON.stringify({ file: 'examples/revenue.sql', config });
  execFileSync(process.execPath, ['scripts/save-bytecode.js', join(OUT, `plain-${command}.js`), args], {
    stdio: 'pipe',
  });
}
rmSync(scratch, { recursive: true });
