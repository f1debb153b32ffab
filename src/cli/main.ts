#!/usr/bin/env node
import { plainCompileArguments } from './plain-compile-arguments.js';

// scripts/bundle-cli.js makes a bundle of each branch, so that neither pays for the other.
const words = process.argv.slice(2);
const args = plainCompileArguments(words);
if (args) void import('./plain-compile.js').then(({ runPlainCompile }) => runPlainCompile(args));
else void import('./commands.js').then(({ runCommandLine }) => runCommandLine(words));
