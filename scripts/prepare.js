// Builds the package for `npm ci`, `npm pack` and an install from git.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const run = (command) => execSync(command, { stdio: ['ignore', process.stderr, process.stderr] });

// For a global install from git, which is what pre-commit makes, npm runs this without having installed any package.
if (!existsSync('node_modules/typescript'))
  run('npm ci --global=false --prefix . --include=dev --ignore-scripts --no-audit --no-fund');

// Checking the types is the job of `npm run lint`, and most of the time of a build.
run('node node_modules/typescript/bin/tsc --noCheck');
await import('./finish-build.js');
