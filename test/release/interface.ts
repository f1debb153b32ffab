import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

/** For each command or package entry, what it offers. */
export type Offers = Record<string, string[]>;

/** `root` is the folder of a built package. */
function node(root: string, ...args: string[]): string {
  return execFileSync(process.execPath, args, { cwd: root, encoding: 'utf8' });
}

function manifestOf(root: string): { bin: { wsqlc: string }; exports: Record<string, unknown> } {
  return JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
}

function wsqlc(root: string, ...args: string[]): string {
  return node(root, manifestOf(root).bin.wsqlc, ...args);
}

/** Each flag with its type, its short form and each of its choices, as `--help` gives them. */
export function flagsOf(root: string): Offers {
  const commands = [...wsqlc(root, '--help').matchAll(/^ {2}wsqlc ([a-z-]+)/gm)].map(([, name]) => name);
  return Object.fromEntries(
    commands.map((command) => [command, command === 'completion' ? [] : flagsIn(wsqlc(root, command, '--help'))]),
  );
}

function flagsIn(help: string): string[] {
  // An entry goes on in lines that are indented further than any flag.
  const entries = help.matchAll(/^ {2,6}(?:(-\w), )?(--[\w-]+)(.*(?:\n {7,}.*)*)/gm);
  return [...entries].flatMap(([, short, flag, rest]) => {
    const type = /\[(string|boolean|number|array)\]/.exec(rest)?.[1];
    const choices = /\[choices:([^\]]*)\]/.exec(rest)?.[1].match(/[\w-]+/g) ?? [];
    return [`${flag} <${type}>`, ...(short ? [`${short} for ${flag}`] : []), ...choices.map((c) => `${flag} ${c}`)];
  });
}

export function rulesOf(root: string): string[] {
  return wsqlc(root, 'rules', '--no-config').match(/^[a-z][\w-]+/gm) ?? [];
}

/** The names that Node finds in each entry of the package. A JSON file has none. */
export function valuesOf(root: string, loader: 'import' | 'require'): Offers {
  const script = `(async () => {
    const found = {};
    for (const entry of ${JSON.stringify(entriesOf(root, loader))})
      found[entry] = entry.endsWith('.json') ? (require(entry), []) : Object.keys(await ${loader}(entry)).sort();
    console.log(JSON.stringify(found));
  })()`;
  // Without this, a Node that can require an ES module would never load the CommonJS build.
  const flags = ['--no-experimental-require-module'].filter((flag) => process.allowedNodeEnvironmentFlags.has(flag));
  return JSON.parse(node(root, ...flags, '--eval', script));
}

/** The names that TypeScript finds in each entry, less those that are values too. */
export function typesOf(root: string): Offers {
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  const from = join(root, 'user.mts');
  const files = entriesOf(root, 'import')
    .filter((entry) => !entry.endsWith('.json'))
    .map((entry) => {
      const found = ts.resolveModuleName(entry, from, options, ts.sys, undefined, undefined, ts.ModuleKind.ESNext);
      return [entry, found.resolvedModule!.resolvedFileName];
    });
  const program = ts.createProgram(
    files.map(([, file]) => file),
    options,
  );
  const checker = program.getTypeChecker();
  const isValue = (symbol: ts.Symbol) =>
    (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol).flags & ts.SymbolFlags.Value;
  return Object.fromEntries(
    files.map(([entry, file]) => {
      const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!);
      const types = exported.filter((symbol) => !isValue(symbol));
      return [entry, types.map(({ name }) => name).sort()];
    }),
  );
}

function entriesOf(root: string, loader: 'import' | 'require'): string[] {
  return Object.entries(manifestOf(root).exports)
    .filter(([, target]) => loader === 'import' || Object.hasOwn(Object(target), 'require'))
    .map(([path]) => `wsqlc${path.slice(1)}`);
}

/** What was released and is now gone. Whatever is new does not count. */
export function missingFrom(today: Offers, released: Offers): string[] {
  return Object.entries(released).flatMap(([owner, names]) =>
    today[owner] ? names.filter((name) => !today[owner].includes(name)).map((name) => `${owner}: ${name}`) : [owner],
  );
}
