#!/usr/bin/env node
import { runCommandLine } from './commands.js';

void runCommandLine(process.argv.slice(2));
