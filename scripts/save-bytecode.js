// V8 compiles a function when it is first called. So a plain command's bytecode is saved after it has done usual work.
// Usage: node scripts/save-bytecode.js BUNDLE ARGUMENTS_AS_JSON
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import loadWithCodeCache from './load-with-code-cache.cjs';

const bundle = resolve(process.argv[2]);
const { script, exports } = loadWithCodeCache(bundle, createRequire(bundle));
await exports.runPlain(JSON.parse(process.argv[3]));
writeFileSync(`${bundle}.cache`, script.createCachedData());
