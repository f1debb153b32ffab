import { wordSet } from '../syntax/keywords.js';
import { quoted } from './expressions/index.js';

/** JavaScript's own words, and the globals and parameters that generated code mentions. */
const UNAVAILABLE = wordSet(`
  arguments as async await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null of package private protected
  public return static super switch this throw true try type typeof undefined var void while with yield
  Array BigInt Boolean Date Error Infinity JSON Map Math NaN Number Object Promise ReadonlyArray ReadonlyMap Readonly
  Record RegExp Set String Symbol Uint8Array constructor isNaN parseFloat parseInt
  exports module require globalThis self window
  element entry fields item key value x y job functions emit`);

/** An ASCII identifier made from any text. Nothing of a SQL name reaches the code in any other way but as a string. */
export function camelCase(text: string): string {
  const words =
    text
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .match(/[A-Za-z0-9]+/g) ?? [];
  const joined = words
    .map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word))
    .map((word, index) => (index ? word.charAt(0).toUpperCase() : word.charAt(0).toLowerCase()) + word.slice(1))
    .join('')
    .slice(0, 40);
  return /^[a-z]/.test(joined) ? joined : `column${joined}`;
}

export function pascalCase(text: string): string {
  const name = camelCase(text);
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** Hands out identifiers. One of a function never hides one of its module, whichever was asked for first. */
export class Names {
  private readonly own: Set<string>;
  private readonly ofInner = new Set<string>();
  private readonly numbers = new Map<string, number>();

  constructor(
    reserved: Iterable<string> = [],
    private readonly outer?: Names,
  ) {
    this.own = new Set(reserved);
  }

  claim(wanted: string): string {
    const base = UNAVAILABLE.has(wanted) ? `${wanted}Value` : wanted;
    let name = base;
    while (this.own.has(name) || this.ofInner.has(name) || this.outer?.own.has(name)) {
      this.numbers.set(base, (this.numbers.get(base) ?? 1) + 1);
      name = `${base}${this.numbers.get(base)}`;
    }
    this.own.add(name);
    this.outer?.ofInner.add(name);
    return name;
  }
}

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** A key of a type. */
export function propertyName(name: string): string {
  return IDENTIFIER.test(name) ? name : quoted(name);
}

/** A key of an object literal, where a plain `__proto__` would set the prototype. */
export function literalKey(name: string): string {
  return name === '__proto__' ? `[${quoted(name)}]` : propertyName(name);
}

export function propertyOf(object: string, name: string): string {
  return IDENTIFIER.test(name) ? `${object}.${name}` : `${object}[${quoted(name)}]`;
}

/** Text as comment lines. The bar keeps a line from being a directive such as `@ts-nocheck`. */
export function quotedLines(text: string): string[] {
  return text
    .split(/\r\n|[\n\r\u2028\u2029]/)
    .map((line) => `// | ${line.replace(/[^\t\P{Cc}]|\p{Cf}|\p{Cs}/gu, '\uFFFD')}`.trimEnd());
}
