import type { Format } from '../lint/arguments.js';
import { renderDiagnostics } from '../pretty-reporter.js';
import { takesColour, type Output } from './colour.js';
import type { FileReport } from './file-report.js';
import { renderAnnotations } from './github.js';

/** `output` is where the text will go. */
export async function renderReport(format: Format, reports: readonly FileReport[], output: Output): Promise<string> {
  switch (format) {
    case 'pretty':
      return reports.map((file) => renderDiagnostics(file.diagnostics, () => file, takesColour(output))).join('');
    case 'json': {
      const entries = reports.flatMap(({ name, diagnostics }) =>
        diagnostics.map((found) => ({ file: name, ...found })),
      );
      return `${JSON.stringify(entries, undefined, 2)}\n`;
    }
    case 'github':
      return renderAnnotations(reports);
    case 'sarif':
      return (await import('./sarif.js')).renderSarif(reports);
  }
}
