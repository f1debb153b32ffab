/**
 * Makes a function from code that is written for one file's columns. In a loop over columns, each call would meet
 * several kinds of scanner and could not be inlined. The code holds no text from the user: all of that is in `scope`.
 */
export function specialise<Made>(scope: Readonly<Record<string, unknown>>, code: string): Made {
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  const make = new Function(
    'scope',
    `'use strict'; const { ${Object.keys(scope).join(', ')} } = scope; return ${code}`,
  );
  return (make as (scope: unknown) => Made)(scope);
}
