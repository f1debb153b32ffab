// Cuts src/runtime into its top-level declarations, so that a generated module can hold only those that it uses.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';

const parse = (text) => ts.createSourceFile('piece.ts', text, ts.ScriptTarget.ES2022, true);

/** The statements of a file, after those of the files that it imports. */
function statementsOf(path, seen = new Set()) {
  if (seen.has(path)) return [];
  seen.add(path);
  const { statements } = parse(readFileSync(path, 'utf8'));
  const links = statements.filter(
    (statement) => ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement),
  );
  const imported = links.flatMap(({ moduleSpecifier }) =>
    statementsOf(join(dirname(path), moduleSpecifier.text.replace(/\.js$/, '.ts')), seen),
  );
  return [...imported, ...statements.filter((statement) => !links.includes(statement))];
}

function nameOf(statement) {
  const declarations = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement];
  const name = declarations.length === 1 ? declarations[0].name?.text : undefined;
  if (!name) throw new Error(`each statement of the runtime must declare one name:\n${statement.getText()}`);
  return name;
}

/** The statement with its doc comment, and without `export`. */
function textOf(statement) {
  const comment = statement.jsDoc?.at(-1)?.getText();
  return (comment ? `${comment}\n` : '') + statement.getText().replace(/^export /, '');
}

function mentions(text, names) {
  const found = new Set();
  const visit = (node) => {
    const isLabel = node.parent?.name === node && !ts.isShorthandPropertyAssignment(node.parent);
    if (ts.isIdentifier(node) && !isLabel && names.has(node.text)) found.add(node.text);
    ts.forEachChild(node, visit);
  };
  visit(parse(text));
  return [...found];
}

const statements = statementsOf('src/runtime/index.ts');
const names = new Set();
for (const name of statements.map(nameOf)) {
  if (names.has(name)) throw new Error(`the runtime declares ${name} twice, and a module holds all of it in one scope`);
  names.add(name);
}

const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.Preserve };
const codeOf = (text) => ({ text: text.trim(), uses: mentions(text, names) });

const pieces = statements.map((statement) => {
  const text = textOf(statement);
  const piece = { name: nameOf(statement), ts: codeOf(text) };
  if (ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement)) return piece;
  piece.js = codeOf(ts.transpileModule(text, { compilerOptions }).outputText.replace(/^"use strict";/, ''));
  if (ts.isClassDeclaration(statement)) {
    const declared = ts.transpileDeclaration(text, { compilerOptions: { ...compilerOptions, removeComments: true } });
    piece.declaration = codeOf(declared.outputText.replace(/^ *private .*\n/gm, ''));
  }
  return piece;
});

mkdirSync('dist', { recursive: true });
writeFileSync('dist/runtime-pieces.cjs', `module.exports = ${JSON.stringify(pieces, null, 1)};\n`);
