import { EXAMPLE_SCHEMA } from '../../../rules/example-schema.js';
import { RULES } from '../../../rules/index.js';
import { nearestName } from '../../../rules/nearest-name.js';
import { CommandError } from '../exit.js';
import { STANDARD_STREAM, writeResult } from '../files.js';
import { describeRule, fenced } from './manual.js';

export async function runRules(id: string | undefined): Promise<void> {
  await writeResult(STANDARD_STREAM, Buffer.from(id === undefined ? listing() : page(id)));
}

function listing(): string {
  const width = Math.max(...RULES.map(({ id }) => id.length));
  const rows = RULES.map(({ id, severity, fixes, summary }) =>
    [id.padEnd(width), severity.padEnd(7), (fixes ? '--fix' : '').padEnd(5), summary.replaceAll('`', '')].join('  '),
  );
  return `${rows.join('\n')}\n\nRun "wsqlc rules RULE" for the reasons and an example.\n`;
}

function page(id: string): string {
  const rule = RULES.find((candidate) => candidate.id === id);
  if (rule) return `${describeRule(rule)}\nThe examples read this table:\n\n${fenced(EXAMPLE_SCHEMA)}\n`;
  const nearest = nearestName(
    id,
    RULES.map((candidate) => candidate.id),
  );
  throw new CommandError(
    `there is no rule named ${id}. ${nearest ? `Did you mean ${nearest}?` : 'Run "wsqlc rules" for the list.'}`,
  );
}
