import { printable } from '../printable.js';
import { fullMessage, repositoryPath } from './fields.js';
import type { FileReport } from './file-report.js';

/** GitHub Actions' workflow commands, one line for each diagnostic. */
export function renderAnnotations(reports: readonly FileReport[]): string {
  const commands = reports.flatMap(({ name, diagnostics }) => {
    const file = repositoryPath(name) ?? name;
    return diagnostics.map((diagnostic) => {
      const { rule, severity, line, column, endLine, endColumn } = diagnostic;
      // GitHub takes columns only within one line, and its end column is the last character.
      const columns = line === endLine ? { col: column, endColumn: Math.max(column, endColumn - 1) } : {};
      const properties = Object.entries({ file, line, endLine, ...columns, title: `wsqlc ${rule}` })
        .map(([key, value]) => `${key}=${escaped(String(value), /[%\r\n:,]/g)}`)
        .join(',');
      return `::${severity === 'note' ? 'notice' : severity} ${properties}::${escaped(fullMessage(diagnostic), /[%\r\n]/g)}\n`;
    });
  });
  return commands.join('');
}

function escaped(text: string, special: RegExp): string {
  return printable(text.replace(special, encodeURIComponent));
}
