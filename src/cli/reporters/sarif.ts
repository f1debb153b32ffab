import { pathToFileURL } from 'node:url';
import { RULES } from '../../../rules/index.js';
import { describeRule } from '../rules/manual.js';
import { version } from '../version.js';
import { fullMessage, repositoryPath } from './fields.js';
import type { FileReport } from './file-report.js';

/** SARIF 2.1.0, with one run. */
export function renderSarif(reports: readonly FileReport[]): string {
  const rules = RULES.map((rule) => ({
    id: rule.id,
    shortDescription: { text: rule.summary },
    fullDescription: { text: rule.explanation },
    help: { text: rule.explanation, markdown: describeRule(rule) },
    defaultConfiguration: { level: rule.severity },
  }));
  const results = reports.flatMap(({ name, diagnostics }) => {
    const uri = repositoryPath(name)?.split('/').map(encodeURIComponent).join('/') ?? pathToFileURL(name).href;
    return diagnostics.map((diagnostic) => {
      const { rule, severity, line, column, endLine, endColumn } = diagnostic;
      const region = { startLine: line, startColumn: column, endLine, endColumn };
      return {
        ruleId: rule,
        ruleIndex: RULES.findIndex(({ id }) => id === rule),
        level: severity,
        message: { text: asPlainText(fullMessage(diagnostic)) },
        locations: [{ physicalLocation: { artifactLocation: { uri }, region } }],
      };
    });
  });
  const log = {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver: { name: 'wsqlc', version: version(), rules } }, columnKind: 'utf16CodeUnits', results }],
  };
  return `${JSON.stringify(log, undefined, 2)}\n`;
}

/** In a SARIF message, `[a](b)` is a link and `{0}` is a placeholder. */
function asPlainText(text: string): string {
  return text.replace(/[[\]]/g, '\\$&').replace(/[{}]/g, '$&$&');
}
