#!/usr/bin/env node
import { plainCommand } from './plain-arguments.js';

// scripts/bundle-cli.js makes a bundle of each branch, so that none pays for another.
const words = process.argv.slice(2);
const plain = plainCommand(words);
if (plain?.command === 'compile') void import('./compile/plain.js').then(({ runPlain }) => runPlain(plain.args));
else if (plain?.command === 'run') void import('./run/plain.js').then(({ runPlain }) => runPlain(plain.args));
else void import('./commands.js').then(({ runCommandLine }) => runCommandLine(words));
