import type { LintDiagnostic } from '../../compiler/lint/index.js';

export interface FileReport {
  readonly name: string;
  readonly text: string;
  readonly diagnostics: readonly LintDiagnostic[];
}
