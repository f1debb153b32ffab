import { parsers } from 'prettier/plugins/babel';

/** The parts of an ESTree node that are needed here. */
interface Syntax {
  readonly type: string;
  readonly range: readonly [start: number, end: number];
  readonly declaration?: Syntax | null;
  readonly params?: readonly (Syntax & { readonly left?: Syntax })[];
  readonly body?: Syntax;
}

const KEPT = ['ImportDeclaration', 'ExportNamedDeclaration', 'TSInterfaceDeclaration', 'TSTypeAliasDeclaration'];

/** The declaration file of a generated module that imports its runtime: its types, and its functions with no bodies. */
export async function declarationsOf(code: string): Promise<string> {
  const file = (await parsers['babel-ts'].parse(code, { filepath: 'module.ts' } as never)) as {
    program: { body: Syntax[] };
  };
  const { body } = file.program;
  const kept = body.flatMap(({ type, range, declaration }, index) => {
    if (!KEPT.includes(type)) return [];
    // A statement's comments lie between it and the one before.
    const start = body[index - 1]?.range[1] ?? 0;
    return declaration?.type === 'FunctionDeclaration'
      ? signatureOf(declaration, code, start)
      : code.slice(start, range[1]);
  });
  return kept.join('');
}

function signatureOf({ params = [], body }: Syntax, code: string, start: number): string {
  let signature = '';
  let from = start;
  for (const { left, range } of params) {
    if (!left) continue;
    // A parameter with a default becomes an optional one.
    signature += code.slice(from, left.range[0]) + code.slice(...left.range).replace(':', '?:');
    from = range[1];
  }
  return `${signature}${code.slice(from, body?.range[0])};`;
}
