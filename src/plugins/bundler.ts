import { createUnplugin, type UnpluginInstance, type UnpluginMessage } from 'unplugin';
import { oneOf, OptionError } from '../compiler/options.js';
import { describe, describeWithPlace, loadSqlModule, type PlacedDiagnostic } from './sql-module.js';

type Patterns = string | RegExp | (string | RegExp)[];

/**
 * The options of the bundler plugin.
 *
 * @example
 * wsqlc.vite({ runtime: 'import', exclude: /migrations/ });
 */
export interface PluginOptions {
  /** The config file. Default: the `wsqlc.config.json` nearest to each SQL file. */
  readonly config?: string;
  /** Whether each module holds the runtime that it uses, or imports it from `wsqlc/runtime`. Default: `'inline'`. */
  readonly runtime?: 'inline' | 'import';
  /** Globs or regular expressions for the `.sql` files that are not Flink's, and are left to other plugins. */
  readonly exclude?: Patterns;
}

/** With a query, as in `?raw`, the import is the bundler's own. */
const SQL_FILE = /\.sql$/;

/** With an empty module, unplugin would drop the errors that go with it. */
const NO_CODE = 'export {};';

/**
 * Lets code import a `.sql` file as its pipeline module.
 *
 * @example
 * import wsqlc from 'wsqlc/plugin';
 * export default defineConfig({ plugins: [wsqlc.vite()] });
 */
const wsqlc: UnpluginInstance<PluginOptions | undefined, false> = createUnplugin((options = {}, { framework }) => {
  const { config, runtime = 'inline', exclude, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) throw new OptionError(unknown, 'no such option; there are config, runtime and exclude');
  oneOf('runtime', runtime, ['inline', 'import']);
  const isEsbuild = framework === 'esbuild';
  const sourcesOf = new Map<string, string[]>();
  return {
    name: 'wsqlc',
    vite: {
      // Its dev server forgets what a module's first load asks it to watch.
      transform(_code, id) {
        for (const file of sourcesOf.get(id) ?? []) if (file !== id) this.addWatchFile(file);
      },
    },
    esbuild: { onLoadFilter: SQL_FILE, loader: 'js' },
    load: {
      filter: { id: { include: SQL_FILE, exclude } },
      handler(path) {
        try {
          const sources: string[] = [];
          sourcesOf.set(path, sources);
          const dependsOn = (file: string): void => {
            sources.push(file);
            this.addWatchFile(file);
          };
          const { code, diagnostics } = loadSqlModule(path, { config, runtime, dependsOn });
          for (const diagnostic of diagnostics) {
            if (diagnostic.severity === 'error') this.error(messageOf(diagnostic, isEsbuild));
            else if (diagnostic.severity === 'warning') this.warn(messageOf(diagnostic, isEsbuild));
          }
          return code || NO_CODE;
        } catch (error) {
          // Of a plugin that throws, esbuild forgets the files to watch.
          if (!isEsbuild) throw error;
          this.error((error as Error).message);
          return NO_CODE;
        }
      },
    },
  };
});

export default wsqlc;

/** Bundlers count columns from 0. Only esbuild always prints the place. */
function messageOf(diagnostic: PlacedDiagnostic, isEsbuild: boolean): UnpluginMessage {
  const { file, line, column, lineText } = diagnostic;
  return {
    message: isEsbuild ? describe(diagnostic) : describeWithPlace(diagnostic),
    ...(!isEsbuild && { id: file, frame: `${line} | ${lineText}` }),
    loc: { file, line, column: column - 1 },
  };
}
