import { spawnSync } from 'node:child_process';
import { expect, test } from '@jest/globals';
import { MAIN } from '../support/command.js';

test('the completion script completes commands, flags and choices in bash', () => {
  const script = `wsqlc() { "$NODE" "$MAIN" "$@"; }
    eval "$(wsqlc completion)"
    offer() { COMP_WORDS=(wsqlc "$@"); COMP_CWORD=$#; _wsqlc_yargs_completions; echo "\${COMPREPLY[*]}"; }
    offer bu; offer build --wa; offer compile a.sql --target ''`;
  const env = { ...process.env, SHELL: '/bin/bash', NODE: process.execPath, MAIN };
  expect(spawnSync('bash', ['-c', script], { env, encoding: 'utf8' }).stdout).toBe('build\n--watch\nsql ts js\n');
});
