import type { DataType, Identifier, Literal, Name } from '../syntax/tree/index.js';
import { refuse, type Source, type TheirNode } from './source.js';

/** The format keeps a name as it stands between back quotes. */
export function identifierOf(identifier: Identifier): string {
  if (identifier.name === '*' || identifier.name === '') refuse(`the name \`${identifier.name}\``, identifier);
  return identifier.name.replaceAll('`', '``');
}

/** For the places where `sqlify` adds no quotes of its own. */
export function wordOf(identifier: Identifier): TheirNode {
  return { type: identifier.form === 'quoted' ? 'backticks_quote_string' : 'default', value: identifierOf(identifier) };
}

export function keywordOf(word: string): TheirNode {
  return { type: 'origin', value: word.toLowerCase() };
}

export function tableOf(name: Name): TheirNode {
  const [table, second, third, fourth] = name.parts.map(identifierOf).reverse();
  if (fourth) refuse('a table name of more than three parts', name);
  return third ? { db: third, schema: second, table } : { db: second ?? null, table };
}

export function columnOf(parts: readonly string[]): TheirNode {
  const prefix = parts.slice(0, -1);
  // Longer paths go on in subFields, which sqlify prints with no quotes.
  if (prefix.length > 3)
    return { ...columnOf(parts.slice(0, 4)), subFields: parts.slice(4).map((part) => `\`${part}\``) };
  const [table = null, schema, db] = prefix.reverse();
  return { type: 'column_ref', ...(db && { db }), ...(schema && { schema }), table, column: parts.at(-1) };
}

export function stringOf(value: string): TheirNode {
  return { type: 'single_quote_string', value: value.replaceAll("'", "''") };
}

/** As text where a JavaScript number would change the digits, and with them the value or the type. */
export function numberOf(text: string): TheirNode {
  if (String(Number(text)) === text) return { type: 'number', value: Number(text) };
  return { type: /^-?\d{16,}$/.test(text) ? 'bigint' : 'number', value: text };
}

export function literalOf(literal: Literal, source: Source): TheirNode {
  const { type, value } = literal;
  switch (type) {
    case 'string':
      if (source.textOf(literal).startsWith('_')) refuse('a string with a character set', literal);
      return stringOf(value);
    case 'number':
      return numberOf(value);
    case 'binary':
      return { type: 'hex_string', value };
    case 'boolean':
      return value === 'UNKNOWN' ? keywordOf(value) : { type: 'bool', value: value === 'TRUE' };
    case 'null':
      return value === 'NULL' ? { type: 'null', value: null } : keywordOf(value);
    case 'parameter':
      return keywordOf('?');
    default:
      if (source.keyAt(literal.start, 1) === 'WITH') refuse('a TIMESTAMP WITH LOCAL TIME ZONE literal', literal);
      return { ...stringOf(value), type };
  }
}

/** A type of several words, or one with types inside, is held as its text. */
export function typeOf(type: DataType, source: Source): TheirNode {
  const text = source.wordsOf(type).replace(/ NOT NULL$/i, '');
  const [, name, length, scale] = /^(\w+) ?(?:\( ?([1-9]\d*) ?(?:, ?(\d+) ?)?\))?$/.exec(text) ?? [];
  if (name === undefined) return { dataType: text };
  return {
    dataType: name.toUpperCase(),
    ...(length && { length: Number(length), parentheses: true }),
    ...(scale && { scale: Number(scale) }),
  };
}
