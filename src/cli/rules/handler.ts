import { EXAMPLE_SCHEMA } from '../../../rules/engine/example-schema.js';
import { RULES } from '../../../rules/index.js';
import { nearestName } from '../../../rules/engine/nearest-name.js';
import type { Severities } from '../../compiler/compile-script.js';
import { CommandError } from '../exit.js';
import { STANDARD_STREAM, writeResult } from '../files.js';
import { readSetup } from '../script-input.js';
import type { RulesArguments } from './arguments.js';
import { describeRule, fenced } from './manual.js';

export async function runRules({ rule, ...flags }: RulesArguments): Promise<void> {
  const text = rule === undefined ? listing((await readSetup(flags)).options.severities) : page(rule);
  await writeResult(STANDARD_STREAM, Buffer.from(text));
}

function listing(severities: Severities = {}): string {
  const width = Math.max(...RULES.map(({ id }) => id.length));
  const rows = RULES.map(({ id, severity, fixes, summary }) =>
    [
      id.padEnd(width),
      (severities[id] ?? severity).padEnd(7),
      (fixes ? '--fix' : '').padEnd(5),
      summary.replaceAll('`', ''),
    ].join('  '),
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
