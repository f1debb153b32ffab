export { compile } from './compiler/compile.js';
export { generate } from './compiler/generate.js';
export type { CompileOptions, GenerateOptions } from './compiler/options.js';
export type { CompileResult } from './compiler/result.js';
export type { Diagnostic, Severity } from './source/diagnostic.js';
