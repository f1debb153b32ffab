// Ships as part of the command. It loads a CommonJS file with the bytecode that the build saved for it.
const { readFileSync } = require('node:fs');
const { dirname } = require('node:path');
const { Script } = require('node:vm');

function savedBytecode(filename) {
  try {
    return readFileSync(`${filename}.cache`);
  } catch {
    return undefined;
  }
}

/** V8 ignores the bytecode of any other version of itself, and compiles the source as usual. */
module.exports = function loadWithCodeCache(filename, requireFromFile) {
  const source = `(function (module, require, __dirname) {${readFileSync(filename, 'utf8')}\n})`;
  const script = new Script(source, { filename, cachedData: savedBytecode(filename) });
  const loaded = { exports: {} };
  script.runInThisContext()(loaded, requireFromFile, dirname(filename));
  return { script, exports: loaded.exports };
};
