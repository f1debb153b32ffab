import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { parseConfig } from '../config/config.js';
import { findConfig } from '../config/find.js';
import { resolveOptions } from '../compiler/options.js';
import { generateModule } from '../compiler/pipeline-module.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { decodeSync, NotTextError } from '../source/encoding.js';
import { Lines } from '../source/lines.js';

export interface PlacedDiagnostic extends Diagnostic {
  /** The SQL file, or one of its schemas. */
  readonly file: string;
  readonly lineText: string;
}

export interface SqlModule {
  /** An ES module. It is empty if there is an error. */
  readonly code: string;
  readonly diagnostics: readonly PlacedDiagnostic[];
}

export interface SqlModuleOptions {
  readonly config?: string;
  readonly runtime: 'inline' | 'import';
  /** Called before each file is read, so that one that is broken or missing is watched too. */
  readonly dependsOn?: (path: string) => void;
}

/** The pipeline of a SQL file, under the config that is nearest to it. Jest needs this to be synchronous. */
export function loadSqlModule(path: string, { config: named, runtime, dependsOn }: SqlModuleOptions): SqlModule {
  const read = (file: string): { file: string; text: string } => {
    dependsOn?.(file);
    return { file, text: readText(file) };
  };
  const script = read(path);
  const configPath = named ? resolve(named) : findConfig(dirname(path));
  const config = configPath === undefined ? undefined : parseConfig(read(configPath).text, configPath);
  const schemas = config?.schemaPaths.map(read) ?? [];
  const options = {
    ...resolveOptions({ ...config?.options, schema: schemas.map(({ text }) => text) }),
    severities: config?.severities,
  };
  const { output, diagnostics } = generateModule(script.text, options, { target: 'js', runtime });
  const lines = [script, ...schemas].map(({ file, text }) => ({ file, lines: new Lines(text) }));
  const placed = diagnostics.map((diagnostic) => {
    const source = lines[(diagnostic.schemaIndex ?? -1) + 1] as (typeof lines)[number];
    return { ...diagnostic, file: source.file, lineText: source.lines.textOf(diagnostic.line) };
  });
  return { code: output, diagnostics: placed };
}

export function describe({ rule, message, detail, fix }: Diagnostic): string {
  return [`${message} [${rule}]`, ...(detail ? [detail] : []), ...(fix ? [`fix: ${fix}`] : [])].join('\n');
}

export function describeWithPlace(diagnostic: PlacedDiagnostic): string {
  return `${diagnostic.file}:${diagnostic.line}:${diagnostic.column}: ${describe(diagnostic)}`;
}

function readText(path: string): string {
  const loadIconv = (): typeof import('iconv-lite') =>
    createRequire(import.meta.url)('iconv-lite') as typeof import('iconv-lite');
  try {
    return decodeSync(readFileSync(path), loadIconv).text;
  } catch (error) {
    throw error instanceof NotTextError ? new Error(`cannot read ${path}: ${error.message}`) : error;
  }
}
