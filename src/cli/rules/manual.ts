import { EXAMPLE_SCHEMA } from '../../../rules/engine/example-schema.js';
import { CHECKS, RULES } from '../../../rules/index.js';
import type { Rule } from '../../../rules/engine/rule.js';

/** The text of docs/rules.md, before Prettier aligns its table. */
export function describeAllRules(): string {
  const rows = RULES.map(
    ({ id, severity, fixes, summary }) => `| [\`${id}\`](#${id}) | ${severity} | ${fixes ? 'yes' : ''} | ${summary} |`,
  );
  const advisory = CHECKS.flatMap(({ id, sparesRewrites }) => (sparesRewrites ? `\`${id}\`` : [])).sort();
  return paragraphs([
    '<!-- Generated from rules/ by `UPDATE_SNAPSHOTS=1 npm test`. -->',
    '# Rules',
    '[`wsqlc lint`](lint.md) and [`wsqlc compile`](compile.md) report these. A statement with an error is not rewritten.',
    `In \`compile\`, \`migrate\` and \`build\`, these are warnings that stop no rewrite: ${advisory.join(', ')}.`,
    ['| Id | Severity | `--fix` | What it reports |', '| - | - | - | - |', ...rows].join('\n'),
    'The commands that build a [pipeline](pipelines.md) refuse wrong types, grouping and INSERTs under the one id `type`. They also refuse with `unsupported`, and warn with `assumption`.',
    'The examples read this table:',
    fenced(EXAMPLE_SCHEMA),
    ...RULES.map((rule) => describeRule(rule).trimEnd()),
  ]);
}

/** As Markdown. */
export function describeRule({ id, severity, summary, explanation, fixes, example }: Rule): string {
  return paragraphs([
    `## ${id}`,
    `${summary} (${severity}).`,
    wrapped(explanation),
    ...(fixes ? [wrapped(`\`--fix\`: ${fixes}`)] : []),
    'Bad:',
    fenced(example.bad),
    'Good:',
    fenced(example.good),
  ]);
}

export function fenced(sql: string): string {
  return `\`\`\`sql\n${sql}\n\`\`\``;
}

function paragraphs(texts: readonly string[]): string {
  return `${texts.join('\n\n')}\n`;
}

/** Breaks lines at 100 columns, but not inside code spans. */
function wrapped(text: string): string {
  const lines = text.split('\n').map((line) => {
    const indentation = line.startsWith('- ') ? '  ' : '';
    let result = '';
    let width = 0;
    for (const word of line.match(/(?:`[^`]*`|\S)+/g) ?? []) {
      const breaks = width + 1 + word.length > 100;
      result += (width ? (breaks ? `\n${indentation}` : ' ') : '') + word;
      width = (breaks ? indentation.length : width + 1) + word.length;
    }
    return result;
  });
  return lines.join('\n');
}
